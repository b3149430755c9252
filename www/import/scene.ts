// Draws a storey's solids with WebGL, in parallel projection. The slab and whatever is left out are
// translucent, so that what carries the slab shows through them.

import { ROLES } from "./session.ts";

/** Ten numbers for each triangle: three corners, and the index of its role. */
const STRIDE = 10;
const NAMES = Object.keys(ROLES);
const OPACITY: Record<string, number> = { slab: 0.2, ignore: 0.22 };

const VERTEX = `#version 300 es
uniform mat3 rotation;
uniform vec3 scale;
in vec3 position;
out vec3 seen;
void main() {
  seen = rotation * position;
  gl_Position = vec4(seen * scale, 1.0);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform vec4 colour;
in vec3 seen;
out vec4 pixel;
void main() {
  vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
  float light = dot(normal, normalize(vec3(-0.55, 0.7, 0.45)));
  vec3 shaded = mix(colour.rgb, vec3(step(0.0, light)), 0.35 * abs(light));
  pixel = vec4(shaded * colour.a, colour.a);
}`;

/** The corners of the triangles of each role, centred on their bounding box, and that box's radius. */
function grouped(triangles: Float32Array): { groups: number[][]; radius: number } {
  const groups: number[][] = NAMES.map(() => []);
  const [low, high] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  triangles.forEach((value, index) => {
    const place = index % STRIDE;
    if (place === STRIDE - 1) return;
    low[place % 3] = Math.min(low[place % 3], value);
    high[place % 3] = Math.max(high[place % 3], value);
  });
  for (let start = 0; start < triangles.length; start += STRIDE) {
    const group = groups[triangles[start + STRIDE - 1] ?? 0];
    for (let i = 0; i < STRIDE - 1; i++)
      group?.push((triangles[start + i] ?? 0) - (low[i % 3] + high[i % 3]) / 2);
  }
  return { groups, radius: Math.hypot(...high.map((x, axis) => x - low[axis])) / 2 || 1 };
}

export class Scene {
  /** Radians about the vertical, radians above the horizon, and the magnification. */
  bearing = -0.5;
  elevation = 0.5;
  zoom = 1;
  #program: WebGLProgram;
  #parts: { role: string; buffer: WebGLBuffer; count: number }[] = [];
  #radius = 1;

  constructor(
    readonly canvas: HTMLCanvasElement,
    readonly gl: WebGL2RenderingContext,
  ) {
    this.#program = gl.createProgram();
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, VERTEX],
      [gl.FRAGMENT_SHADER, FRAGMENT],
    ] as const) {
      const shader = gl.createShader(kind) as WebGLShader;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
    }
    gl.bindAttribLocation(this.#program, 0, "position");
    gl.linkProgram(this.#program);
  }

  load(triangles: Float32Array): void {
    const [{ gl }, { groups, radius }] = [this, grouped(triangles)];
    for (const { buffer } of this.#parts) gl.deleteBuffer(buffer);
    this.#radius = radius;
    this.#parts = groups.map((corners, index) => {
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(corners), gl.STATIC_DRAW);
      return { role: NAMES[index] ?? "ignore", buffer, count: corners.length / 3 };
    });
    // What is opaque is drawn first.
    this.#parts.sort((a, b) => Number(a.role in OPACITY) - Number(b.role in OPACITY));
  }

  /** A role's colour in the present theme, as red, green and blue from 0 to 1. */
  #colour(role: string): number[] {
    this.canvas.style.color = `var(--as-${role})`;
    const channels = getComputedStyle(this.canvas).color.match(/[\d.]+/g) ?? [];
    return [0, 1, 2].map((index) => Number(channels[index] ?? 0) / 255);
  }

  draw(): void {
    const { canvas, gl } = this;
    const [width = 1, height = 1] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.max(1, Math.round(side * devicePixelRatio)),
    );
    if (width !== canvas.width || height !== canvas.height) Object.assign(canvas, { width, height });
    const uniform = (name: string) => gl.getUniformLocation(this.#program, name);
    const [cos, sin] = [Math.cos(this.bearing), Math.sin(this.bearing)];
    const [level, up] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    const pixels = (0.95 * this.zoom * Math.min(width, 1.3 * height)) / this.#radius;
    gl.viewport(0, 0, width, height);
    gl.useProgram(this.#program);
    const rows = [cos, -sin, 0, up * sin, up * cos, level, -level * sin, -level * cos, up];
    gl.uniformMatrix3fv(uniform("rotation"), true, rows);
    gl.uniform3f(uniform("scale"), pixels / width, pixels / height, -0.99 / this.#radius);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enableVertexAttribArray(0);
    for (const { role, buffer, count } of this.#parts) {
      const isOpaque = !(role in OPACITY);
      gl.depthMask(isOpaque);
      // A support's top and the soffit lie in one plane, where the support should show.
      gl.polygonOffset(isOpaque ? 0 : 1, isOpaque ? 0 : 4);
      gl.uniform4fv(uniform("colour"), [...this.#colour(role), OPACITY[role] ?? 1]);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      gl.drawArrays(gl.TRIANGLES, 0, count);
    }
  }
}
