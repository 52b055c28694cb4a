import { OWN } from '../gpu/compile-error.ts';
import type { ShaderParts } from './parts.ts';

/** How a vertex learns its entity and its data. In each, `reference` is entity × 2, plus 1 for a turned-over face. */
export const Addressing = {
  /** One attribute holds both: reference << vertexBits | vertex. The data is fetched from the pool. */
  merged: 0,
  /** The reference and the record are attributes of the instance, and the data is in the geometry's own buffers. */
  instanced: 1,
  /** Each vertex has a reference and a pool address as attributes. */
  listed: 2,
} as const;

const FETCHED_RECORD = 'uvec4 record(int entity, int texel) { return fetchRaw(records, entity * 4 + texel); }';

const FROM_POOL = `
  vec4 positionAndU = uintBitsToFloat(fetchRaw(pool, address * 2));
  uvec4 rest = fetchRaw(pool, address * 2 + 1);
  vertex.localPosition = positionAndU.xyz;
  vertex.uv = vec2(positionAndU.w, uintBitsToFloat(rest.x));
  vec3 normal = vec3(unpackSnorm2x16(rest.y), unpackSnorm2x16(rest.z).x);
  vec4 tint = unpackBytes(rest.w);`;

const SOURCES = [
  {
    head: `uniform int vertexBits; ${FETCHED_RECORD}`,
    reference: 'int(reference >> vertexBits)',
    read: `int vertexNumber = int(reference) & ((1 << vertexBits) - 1), address = int(look.z & 0xffffffu) + vertexNumber;${FROM_POOL}`,
  },
  {
    head: `
      in vec3 ownPosition; in vec2 ownUv; in vec3 ownNormal; in vec4 ownColor; in uint poolAddress;
      in uvec4 record0; in uvec4 record1; in uvec4 record2; in uvec4 record3;
      #define record(entity, texel) (texel == 0 ? record0 : texel == 1 ? record1 : texel == 2 ? record2 : record3)`,
    reference: 'int(reference)',
    read: `
      vertex.localPosition = ownPosition;
      vertex.uv = ownUv;
      vec3 normal = ownNormal;
      vec4 tint = ownColor;
      #define vertexNumber int(poolAddress)`,
  },
  {
    head: `in uint poolAddress; ${FETCHED_RECORD}`,
    reference: 'int(reference)',
    read: `int address = int(poolAddress), vertexNumber = address - int(look.z & 0xffffffu);${FROM_POOL}`,
  },
];

export const vertexShader = ({ addressing, hook, constants, material }: ShaderParts): string => `
invariant gl_Position;
in uint reference;
uniform usampler2D records;
uniform usampler2D pool;
uniform vec4 boundPages[2];
${SOURCES[addressing].head}

struct Vertex {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec4 color;
  vec3 localPosition;
  vec3 origin;
};

${hook('vertexHead')}
${material.vertex}

void main() {
  int ownReference = ${SOURCES[addressing].reference};
  int drawable = ownReference >> 1, entity = drawable;
  uvec4 look = record(entity, 3);
  mat4x3 world = transpose(mat3x4(
    uintBitsToFloat(record(entity, 0)), uintBitsToFloat(record(entity, 1)), uintBitsToFloat(record(entity, 2))));
  Vertex vertex;
  ${SOURCES[addressing].read}
  // Maps read the tangent and the second coordinates after the place hook, which moves them by these.
  vec3 tangentOffset = vec3(0);
  vec2 secondUvOffset = vec2(0);
  mat3 basis = mat3(world);
  vertex.origin = world[3];
  ${hook('identify')}
  ${constants.vertex}
  ${hook('place')}

  // The cofactors turn a normal as the inverse transpose would, and survive a scale of zero.
  mat3 cofactors = mat3(cross(basis[1], basis[2]), cross(basis[2], basis[0]), cross(basis[0], basis[1]));
  normal = cofactors * normal * (dot(basis[0], cofactors[0]) < 0.0 ? -1.0 : 1.0);
  vertex.normal = normal * inversesqrt(max(dot(normal, normal), 1e-36));
  vec3 offset = basis * vertex.localPosition;
  vec3 atRest = vertex.position = offset + vertex.origin;
  // Far from the world's origin, a world position is too coarse to draw from.
  vec3 fromEye = offset + (vertex.origin - eyeOrigin);
  vertex.color = vec4(unpackBytes(look.x).rgb, 1);
  #ifdef VERTEX_COLORS
    vertex.color *= tint;
  #endif
  ${hook('vertex')}
  ${material.vertex && `${OWN}displace(vertex);`}
  ${hook('displaced')}
  fromEye += vertex.position - atRest;
  ${hook('project')}

  gl_Position = eyeProjection * vec4(fromEye, 1);
  vFromEye = fromEye;
  vLocalPosition = vertex.localPosition;
  vOrigin = vertex.origin;
  vDepth = dot(eyePlane, vec4(fromEye, 1));
  ${hook('projected')}
  vNormal = vertex.normal;
  vUv = vertex.uv;
  vColor = vertex.color;
  #ifdef LINEAR_OUTPUT
    vColor.rgb = toLinear(vColor.rgb);
  #endif
  vSecondParameter = unpackUnorm2x16(look.w).y;
  vEntity = drawable;
  vOwner = entity;

  // Which of the bound pages is the entity's: 1 to 8, or 0 for none.
  vec4 page = vec4(look.w & 0xffffu);
  float slot = 0.0;
  #if PAGES > 0
    slot += dot(vec4(equal(boundPages[0], page)), vec4(1, 2, 3, 4));
  #endif
  #if PAGES > 4
    slot += dot(vec4(equal(boundPages[1], page)), vec4(5, 6, 7, 8));
  #endif
  // Every number that a triangle carries costs it time, so these stay packed until the fragment shader.
  vLook = uvec3(look.xy, look.z & 0xff000000u | uint(slot) << 1 | uint(ownReference & 1));
}`;
