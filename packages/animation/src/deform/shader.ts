import type { Feature } from '@pellucid/core/plugin';
import { Extra } from './morph-targets.ts';
import { FULL_WEIGHT } from './skin.ts';

/**
 * The heap holds, each at an address of its own:
 *
 *     directory    a texel an entity      its palette, or 0 | its influences | its weights | texels << 16 | active targets
 *     palette      three texels a bone    the rows of a matrix, from the geometry's space into the world
 *     weights      a texel a target       its offsets | its weight | its weight × the step of its normals | texels << 16 | extras
 *     influences   shared by all copies   see SkinData
 *     offsets      shared by all copies   see MorphData
 *
 * A skin replaces the world matrix, vertex by vertex. So normals, tangents and glass's thickness follow with no more code.
 */
export const DEFORM: Feature = {
  name: 'deformation',
  reads: [],
  // Not among the tables that may be packed, since its copy would be as large as all skins and morph targets.
  vertexSamplers: ['usampler2D poses'],
  vertexHead: `
    uniform int poseDirectory;
    bool isSkinned = false;
    vec4 poseRow(uint address) { return uintBitsToFloat(fetchRaw(poses, int(address))); }`,
  place: `
    uvec4 pose = fetchRaw(poses, poseDirectory + entity);
    uint ownNumber = uint(vertexNumber), targetCount = pose.w & 0xffffu, texels = pose.w >> 16;
    vec4 colorOffset = vec4(0);
    for (uint i = 0u; i < targetCount; i++) {
      uvec4 target = fetchRaw(poses, int(pose.z + i));
      uint at = target.x + ownNumber * (target.w >> 16);
      uvec4 offsets = fetchRaw(poses, int(at));
      float weight = uintBitsToFloat(target.y);
      vertex.localPosition += uintBitsToFloat(offsets.xyz) * weight;
      normal += vec3(ivec3(offsets.www << uvec3(22, 12, 2)) >> 22) * uintBitsToFloat(target.z);
      if ((target.w & ${Extra.tangents}u) != 0u) { at++; tangentOffset += poseRow(at).xyz * weight; }
      if ((target.w & ${Extra.colors}u) != 0u) { at++; colorOffset += poseRow(at) * weight; }
      if ((target.w & ${Extra.uvs}u) != 0u) {
        vec4 uvOffsets = poseRow(at + 1u) * weight;
        vertex.uv += uvOffsets.xy;
        secondUvOffset += uvOffsets.zw;
      }
    }
    if (colorOffset != vec4(0)) {
      vec4 light = clamp(vec4(toLinear(tint.rgb), tint.a) + colorOffset, 0.0, 1.0);
      tint = vec4(toSrgb(light.rgb), light.a);
    }
    if (targetCount > 0u) normal *= inversesqrt(max(dot(normal, normal), 1e-36));
    if (texels > 0u) {
      mat3x4 blend = mat3x4(0);
      for (uint i = 0u; i < texels; i++) {
        uvec4 four = fetchRaw(poses, int(pose.y + ownNumber * texels + i));
        for (int k = 0; k < 4 && four.x != 0u; k++) {
          uint bone = pose.x + (four.x >> 16) * 3u;
          float weight = float(four.x & 0xffffu) / ${FULL_WEIGHT}.0;
          blend += mat3x4(poseRow(bone), poseRow(bone + 1u), poseRow(bone + 2u)) * weight;
          four = four.yzwx;
        }
      }
      mat4x3 skin = transpose(blend);
      basis = mat3(skin);
      vertex.origin = skin[3];
      isSkinned = true;
    }`,
  // Materials take the origin for one point of the whole mesh.
  vertex: 'if (isSkinned) vertex.origin = world[3];',
};
