import { mat4 } from 'gl-matrix';
import { LENS, type Bitmap, type Scene } from '../scenes/scene.ts';

/** An index holds an entity above these bits, and a vertex of its shape in them. */
export const VERTEX_BITS = 5;
/** Two texels: position and scale, then rotation. */
export const ENTITY_FLOATS = 8;

const ROW_BITS = 11;
const ROW = 2 ** ROW_BITS;

const VERTEX = `#version 300 es
uniform highp sampler2D poses, looks, vertices;
uniform mat4 viewProjection;
out vec3 uvLayer;
flat out vec4 tint;

vec4 fetch(highp sampler2D table, int at) {
  return texelFetch(table, ivec2(at & ${ROW - 1}, at >> ${ROW_BITS}), 0);
}

void main() {
  int entity = 2 * (gl_VertexID >> ${VERTEX_BITS});
  vec4 place = fetch(poses, entity), turn = fetch(poses, entity + 1), ids = fetch(looks, entity + 1);
  int vertex = 2 * (int(ids.x) + (gl_VertexID & ${2 ** VERTEX_BITS - 1}));
  vec3 local = fetch(vertices, vertex).xyz * place.w;
  local += 2.0 * cross(turn.xyz, cross(turn.xyz, local) + turn.w * local);
  gl_Position = viewProjection * vec4(place.xyz + local, 1.0);
  uvLayer = vec3(fetch(vertices, vertex + 1).xy, ids.y);
  tint = fetch(looks, entity);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform highp sampler2DArray images;
in vec3 uvLayer;
flat in vec4 tint;
out vec4 color;

void main() {
  color = tint * texture(images, uvLayer);
}`;

function useProgram(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const source of [VERTEX, FRAGMENT]) {
    const shader = gl.createShader(source === VERTEX ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program)!);
  gl.useProgram(program);
  return program;
}

/** Room for so many records of two texels, in whole rows. */
const createTable = (records: number): Float32Array => new Float32Array(Math.ceil((records * 2) / ROW) * ROW * 4);

function createTables({ count, shapes, shapeOf, looks: palette, lookOf, scales }: Scene) {
  const vertices = createTable(shapes.length << VERTEX_BITS);
  shapes.forEach(({ positions, uvs }, shape) => {
    for (let v = 0; v < uvs.length / 2; v++) {
      const at = ((shape << VERTEX_BITS) + v) * 8;
      vertices.set(positions.subarray(v * 3, v * 3 + 3), at);
      vertices.set(uvs.subarray(v * 2, v * 2 + 2), at + 4);
    }
  });
  const [poses, looks] = [createTable(count), createTable(count)];
  for (let i = 0; i < count; i++) {
    const { color, opacity, texture } = palette[lookOf[i]];
    looks.set([...color, opacity, shapeOf[i] << VERTEX_BITS, texture], i * 8);
    poses[i * ENTITY_FLOATS + 3] = scales[i];
  }
  return { vertices, looks, poses };
}

function uploadImages(gl: WebGL2RenderingContext, images: Bitmap[]): void {
  const { width, height } = images[0];
  const target = gl.TEXTURE_2D_ARRAY;
  gl.bindTexture(target, gl.createTexture());
  gl.texStorage3D(target, Math.log2(width) + 1, gl.RGBA8, width, height, images.length);
  images.forEach(({ data }, layer) =>
    gl.texSubImage3D(target, 0, 0, 0, layer, width, height, 1, gl.RGBA, gl.UNSIGNED_BYTE, data),
  );
  gl.generateMipmap(target);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameteri(target, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(target, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
}

/** Draws alpha-blended shapes of up to 32 vertices, with textures of one size, in the order of `indices`. */
export function createFloorRenderer(gl: WebGL2RenderingContext, scene: Scene) {
  const program = useProgram(gl);
  const tables = createTables(scene);
  const { poses } = tables;
  const upload = (table: Float32Array): void =>
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW, table.length / 4 / ROW, gl.RGBA, gl.FLOAT, table);

  uploadImages(gl, scene.textures);
  // The poses come last and so stay bound, for the upload in each frame.
  Object.entries(tables).forEach(([name, table], index) => {
    gl.activeTexture(gl.TEXTURE1 + index);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, ROW, table.length / 4 / ROW);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.uniform1i(gl.getUniformLocation(program, name), 1 + index);
    upload(table);
  });

  const indices = new Uint32Array(scene.shapeOf.reduce((sum, shape) => sum + scene.shapes[shape].indices.length, 0));
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices.byteLength, gl.DYNAMIC_DRAW);
  gl.enable(gl.CULL_FACE);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);

  const aspect = gl.canvas.width / gl.canvas.height;
  const projection = mat4.perspective(mat4.create(), (LENS.fov * Math.PI) / 180, aspect, LENS.near, LENS.far);
  const viewProjection = new Float32Array(16);
  const location = gl.getUniformLocation(program, 'viewProjection');

  function draw(): void {
    mat4.multiply(viewProjection, projection, mat4.lookAt(viewProjection, scene.eye, [0, 0, 0], [0, 1, 0]));
    gl.uniformMatrix4fv(location, false, viewProjection);
    upload(poses);
    gl.bufferSubData(gl.ELEMENT_ARRAY_BUFFER, 0, indices);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
  }

  return { entities: poses, indices, draw };
}
