// The unchecked build is a third smaller. What its checks would catch is checked earlier, with better messages.
declare module 'regl/dist/regl.unchecked.js' {
  import createRegl from 'regl';
  export default createRegl;
}
