/**
 * Each pixel has the head of a list, and all pixels take their nodes from one pool:
 *
 *     heads   │ 0 │ 3 │ 0 │ …         0 ends a list, so node n is nodes[n − 1]
 *                   ╰─▶ 3 ─▶ 1 ─▶ 0
 *
 * A node does not know its blend. Every preset, and thin glass, comes to `light + behind × (1 − cover)`. Those seven
 * numbers are 16-bit floats, and the eighth half is the top of a 32-bit one: the tolerance of the node's depth.
 */
export const NODE_BYTES = 28;

/** The four bits above a link are the samples that the node covers. */
export const MAX_NODES = 2 ** 28 - 1;

/** What is counted for each use of the lists: the fragments, and the longest list. */
export const COUNT_WORDS = 2;

/** `lists_scene` is the depth while fragments are appended, and the picture while they are blended. */
export const stores = (samples: number): string => `
struct lists_Node { link: u32, depth: f32, rank: u32, toleranceAndBlue: u32, redGreenCover: u32, light: array<u32, 2> }
@group(1) @binding(0) var<storage, read_write> lists_heads: array<atomic<u32>>;
@group(1) @binding(1) var<storage, read_write> lists_nodes: array<lists_Node>;
@group(1) @binding(2) var<storage, read_write> lists_counts: array<atomic<u32>>;
@group(1) @binding(3) var lists_scene: texture_${samples > 1 ? 'multisampled_' : ''}2d<f32>;
const lists_SAMPLES = ${samples}u;
const lists_LINK = ${MAX_NODES}u;

fn lists_pixel(at: vec2f, rect: vec4i) -> i32 {
  return (i32(at.y) - rect.y) * rect.z + i32(at.x) - rect.x;
}`;

/**
 * A shader that writes to memory runs before the depth test, so it makes that test itself, at each of the standard
 * places of the samples. Rounding must not sink a surface into an opaque one that it lies on. Nor must
 * SwiftShader, which gives the first sample's depth for the pixel's, and takes the others' at places mirrored in x.
 *
 * `pool` is the place of the counts, how many fragments are to be turned away first, and how many nodes there are.
 */
export const APPEND = `
fn lists_samplesInFront(at: vec3f, slope: vec2f, testsDepth: bool) -> u32 {
  var offsets = array(vec2f(-1, -3), vec2f(3, -1), vec2f(-3, 1), vec2f(1, 3));
  var samples = lists_input & ((1u << lists_SAMPLES) - 1);
  let slack = 1.2e-7 + (abs(slope.x) + abs(slope.y)) / 256;
  for (var i = 0u; testsDepth && i < lists_SAMPLES; i++) {
    let depth = at.z + select(0, dot(slope, offsets[i] / 8), lists_SAMPLES > 1);
    let opaque = textureLoad(lists_scene, vec2i(at.xy), i).r;
    let liesOnIt = abs(at.z + dot(slope * vec2f(-1, 1), offsets[i] - offsets[0]) / 8 - opaque) <= slack;
    if (depth > opaque + slack && !liesOnIt) { samples &= ~(1u << i); }
  }
  return samples;
}

fn lists_append(at: vec2f, rect: vec4i, pool: vec3u, samples: u32, depth: vec2f, rank: u32, light: vec4f, cover: vec3f) -> bool {
  let place = atomicAdd(&lists_counts[pool.x], 1) - pool.y;
  if (place >= pool.z) { return false; }
  let next = atomicExchange(&lists_heads[lists_pixel(at, rect)], place + 1);
  lists_nodes[place] = lists_Node(
    next | (samples << 28),
    depth.x,
    rank,
    (bitcast<u32>(depth.y * 1.01) & 0xffff0000) | pack2x16float(vec2f(cover.b, 0)),
    pack2x16float(cover.rg),
    array(pack2x16float(light.rg), pack2x16float(light.ba)));
  return true;
}`;

/**
 * A merge sort that relinks the nodes where they are, so that it needs no room for a list and takes one of any length.
 * `runs[k]` is empty or a sorted list of 2^k nodes, and adding a node carries through them like adding 1 to a number.
 */
export const SORT = `
fn lists_next(node: u32) -> u32 { return lists_nodes[node - 1].link & lists_LINK; }
fn lists_link(node: u32, next: u32) { lists_nodes[node - 1].link = (lists_nodes[node - 1].link & ~lists_LINK) | next; }

fn lists_isBehind(a: u32, b: u32) -> bool {
  let gap = lists_nodes[a - 1].depth - lists_nodes[b - 1].depth;
  let tolerance = bitcast<f32>(min(lists_nodes[a - 1].toleranceAndBlue, lists_nodes[b - 1].toleranceAndBlue));
  if (abs(gap) > tolerance || lists_nodes[a - 1].rank == lists_nodes[b - 1].rank) { return gap > 0; }
  return lists_nodes[a - 1].rank < lists_nodes[b - 1].rank;
}

fn lists_merge(first: u32, second: u32) -> u32 {
  var pair = vec2u(first, second);
  var head = 0u;
  var last = 0u;
  while (pair.x != 0 && pair.y != 0) {
    if (!lists_isBehind(pair.x, pair.y)) { pair = pair.yx; }
    if (last == 0) { head = pair.x; } else { lists_link(last, pair.x); }
    last = pair.x;
    pair.x = lists_next(last);
  }
  if (last == 0) { return first | second; }
  lists_link(last, pair.y);
  return head;
}

fn lists_sort(at: vec2f, rect: vec4i, counts: u32) {
  let head = &lists_heads[lists_pixel(at, rect)];
  var runs: array<u32, 16>;
  var length = 0u;
  for (var node = atomicLoad(head); node != 0; length++) {
    var run = node;
    node = lists_next(node);
    lists_link(run, 0);
    var k = 0;
    for (; k < 15 && runs[k] != 0; k++) {
      run = lists_merge(runs[k], run);
      runs[k] = 0;
    }
    runs[k] = lists_merge(runs[k], run);
  }
  if (length == 0) { return; }
  var sorted = 0u;
  for (var k = 0u; k < 16 && (length >> k) != 0; k++) { sorted = lists_merge(runs[k], sorted); }
  atomicStore(head, sorted);
  if (length > atomicLoad(&lists_counts[counts + 1])) { atomicMax(&lists_counts[counts + 1], length); }
}`;

/**
 * Blends a sorted list over one sample. Each step is clamped, as the picture would clamp it, which is why the picture
 * is read here and not blended with. What tinted glass passes beyond its alpha is laid over the page behind a clear canvas.
 */
export const BLEND = `
fn lists_blend(at: vec2f, rect: vec4i, brightest: f32, pageShare: f32) -> vec4f {
  var next = atomicLoad(&lists_heads[lists_pixel(at, rect)]);
  if (next == 0) { discard; return vec4f(0); }
  var color = textureLoad(lists_scene, vec2i(at), lists_input);
  while (next != 0) {
    let node = lists_nodes[next - 1];
    next = node.link & lists_LINK;
    if ((node.link & (0x10000000u << lists_input)) == 0) { continue; }
    let light = vec4f(unpack2x16float(node.light[0]), unpack2x16float(node.light[1]));
    let cover = vec3f(unpack2x16float(node.redGreenCover), unpack2x16float(node.toleranceAndBlue & 0xffff).x);
    let overPage = max(light.a - cover, vec3f(0)) * (1 - color.a) * pageShare;
    color = clamp(light + vec4f(overPage, 0) + color * (1 - vec4f(cover, light.a)), vec4f(0), vec4f(vec3f(brightest), 1));
  }
  return color;
}`;
