// This build leaves out regl's checks, and is a quarter smaller. What they would catch is checked earlier, with better messages.
declare module 'regl/dist/regl.min.js' {
  import createRegl from 'regl';
  export default createRegl;
}
