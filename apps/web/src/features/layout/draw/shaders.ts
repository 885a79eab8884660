/**
 * Nothing here has vertex attributes. A vertex finds its shape and its cell's placement in two
 * textures, by its own number, so that one call draws a cell's shapes in all its places.
 */

/** Texels in a row of either texture. */
export const ROW = 4096;

const HEAD = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler2D;
`;

const PLACING = `${HEAD}
uniform sampler2D placements;
uniform vec3 camera; // the middle, and pixels for each unit
uniform vec2 size;
const int CORNERS[6] = int[6](0, 1, 2, 0, 2, 3);

vec4 fetch(sampler2D from, int at) { return texelFetch(from, ivec2(at % ${ROW}, at / ${ROW}), 0); }
vec2 corner(vec4 rect, int which) {
  return vec2(which == 1 || which == 2 ? rect.z : rect.x, which >= 2 ? rect.w : rect.y);
}
vec2 toPixels(vec2 point, vec4 turn, vec2 move) {
  vec2 onDie = (move - camera.xy) + vec2(dot(turn.xy, point), dot(turn.zw, point));
  return onDie * camera.z + size * 0.5;
}
bool keepsAxes(vec4 turn) { return turn.x == 0.0 || turn.y == 0.0; }

// The pixels that a rectangle covers, for the fragment shader to say how much of each.
flat out vec4 covered;
void placeRect(vec4 rect, int which, vec4 turn, vec2 move) {
  vec2 pixel;
  if (keepsAxes(turn)) {
    vec2 a = toPixels(rect.xy, turn, move), b = toPixels(rect.zw, turn, move);
    covered = clamp(vec4(min(a, b), max(a, b)), vec4(-4.0), size.xyxy + 4.0);
    pixel = corner(vec4(floor(covered.xy), ceil(covered.zw)), which);
  } else {
    covered = vec4(-1e6, -1e6, 1e6, 1e6);
    pixel = toPixels(corner(rect, which), turn, move);
  }
  gl_Position = vec4(pixel / size * 2.0 - 1.0, 0.0, 1.0);
}
`;

const COVERING = `${HEAD}
flat in vec4 covered;
out vec4 result;
float coverage(vec4 rect) {
  vec2 overlap = max(min(rect.zw, gl_FragCoord.xy + 0.5) - max(rect.xy, gl_FragCoord.xy - 0.5), 0.0);
  return overlap.x * overlap.y;
}
`;

/** Adds the share of each pixel that a layer covers to one channel. */
export const SHAPES = {
  vertex: `${PLACING}
uniform sampler2D shapes;
uniform ivec4 range; // the first shape, how many, the first placement, and whether they are quads
void main() {
  int item = gl_VertexID / 6, which = CORNERS[gl_VertexID % 6];
  int shape = item % range.y, placement = 2 * (range.z + item / range.y);
  vec4 turn = fetch(placements, placement);
  vec2 move = fetch(placements, placement + 1).xy;
  if (range.w == 0) {
    placeRect(fetch(shapes, range.x + shape), which, turn, move);
  } else {
    vec4 pair = fetch(shapes, range.x + 2 * shape + which / 2);
    covered = vec4(-1e6, -1e6, 1e6, 1e6);
    gl_Position = vec4(toPixels(which % 2 == 0 ? pair.xy : pair.zw, turn, move) / size * 2.0 - 1.0, 0.0, 1.0);
  }
}`,
  fragment: `${COVERING}
uniform vec4 channel;
void main() { result = channel * coverage(covered); }`,
};

/** Cells as plain boxes, each in its own colour, with a rim once they are large enough. */
export const BOXES = {
  vertex: `${PLACING}
uniform vec4 outline;
uniform int first;
flat out vec4 colour;
void main() {
  int placement = 2 * (first + gl_VertexID / 6);
  vec4 rest = fetch(placements, placement + 1);
  int rgb = int(rest.z);
  colour = vec4(vec3(rgb >> 16, (rgb >> 8) & 255, rgb & 255) / 255.0, 1.0) * rest.w;
  placeRect(outline, CORNERS[gl_VertexID % 6], fetch(placements, placement), rest.xy);
}`,
  fragment: `${COVERING}
flat in vec4 colour;
uniform vec2 strengths; // of the inside and of the rim
void main() {
  float all = coverage(covered);
  float inside = coverage(covered + vec4(0.8, 0.8, -0.8, -0.8));
  float large = smoothstep(3.0, 9.0, covered.w - covered.y);
  result = colour * mix(all * strengths.x, inside * strengths.x + (all - inside) * strengths.y, large);
}`,
};

const WHOLE_SCREEN = `${HEAD}
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`;

/** Paints four layers from their coverage. The rim is that of the merged shapes, so has no seams. */
export const PAINT = {
  vertex: WHOLE_SCREEN,
  fragment: `${HEAD}
uniform sampler2D coverage;
uniform vec3 colours[4];
uniform vec4 fills;
uniform vec4 rims;
out vec4 result;
void main() {
  ivec2 at = ivec2(gl_FragCoord.xy), last = textureSize(coverage, 0) - 1;
  vec4 own = texelFetch(coverage, at, 0);
  if (own == vec4(0.0)) discard;
  vec4 least = own;
  if (rims != fills) {
    least = min(least, texelFetch(coverage, min(at + ivec2(1, 0), last), 0));
    least = min(least, texelFetch(coverage, min(at + ivec2(0, 1), last), 0));
    least = min(least, texelFetch(coverage, max(at - ivec2(1, 0), 0), 0));
    least = min(least, texelFetch(coverage, max(at - ivec2(0, 1), 0), 0));
  }
  vec4 alphas = least * fills + (own - least) * rims;
  result = vec4(0.0);
  for (int layer = 0; layer < 4; layer++) result = mix(result, vec4(colours[layer], 1.0), alphas[layer]);
}`,
};

/** Shows a finished picture, moved and scaled to where the camera now is. */
export const SHOW = {
  vertex: WHOLE_SCREEN,
  fragment: `${HEAD}
uniform sampler2D picture;
uniform vec4 place; // its lower left corner and its size, in pixels
out vec4 result;
void main() {
  vec2 at = (gl_FragCoord.xy - place.xy) / place.zw;
  if (at != clamp(at, 0.0, 1.0)) discard;
  result = textureLod(picture, at, 0.0);
}`,
};
