import { ROW } from "./shaders";

type Gl = WebGL2RenderingContext;

export class Program {
  private readonly program: WebGLProgram;
  private readonly places = new Map<string, WebGLUniformLocation | null>();

  constructor(
    private readonly gl: Gl,
    { vertex, fragment }: { vertex: string; fragment: string },
  ) {
    this.program = gl.createProgram();
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, fragment],
    ] as const) {
      const shader = gl.createShader(kind);
      if (!shader) continue;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const logs = gl.getAttachedShaders(this.program)?.map((one) => gl.getShaderInfoLog(one));
      throw new Error(`The graphics driver refused a shader: ${logs?.join(" ")}`);
    }
  }

  /** Makes it current, with textures by the names of its samplers. */
  use(textures: Readonly<Record<string, WebGLTexture>>): void {
    const { gl } = this;
    gl.useProgram(this.program);
    Object.entries(textures).forEach(([name, texture], unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.uniform1i(this.uniform(name), unit);
    });
  }

  uniform(name: string): WebGLUniformLocation | null {
    if (!this.places.has(name))
      this.places.set(name, this.gl.getUniformLocation(this.program, name));
    return this.places.get(name) ?? null;
  }
}

export function createTexture(gl: Gl, filter: number): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  return texture;
}

/** Fills a texture with numbers, four to a texel, row after row. */
export function uploadNumbers(gl: Gl, texture: WebGLTexture, numbers: Float32Array): void {
  const texels = numbers.length / 4;
  const [rows, rest] = [Math.floor(texels / ROW), texels % ROW];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, ROW, rows + 1, 0, gl.RGBA, gl.FLOAT, null);
  if (rows > 0) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ROW, rows, gl.RGBA, gl.FLOAT, numbers);
  if (rest > 0) {
    gl.texSubImage2D(
      gl.TEXTURE_2D,
      0,
      0,
      rows,
      rest,
      1,
      gl.RGBA,
      gl.FLOAT,
      numbers,
      rows * ROW * 4,
    );
  }
}

/** A picture that can be drawn into, and read as a texture. */
export class Surface {
  readonly texture: WebGLTexture;
  private readonly framebuffer: WebGLFramebuffer;
  private width = 0;
  private height = 0;

  constructor(private readonly gl: Gl) {
    this.texture = createTexture(gl, gl.LINEAR);
    this.framebuffer = gl.createFramebuffer();
  }

  /** A change of size loses what it held. */
  drawInto(width: number, height: number): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.viewport(0, 0, width, height);
    if (width === this.width && height === this.height) return;
    [this.width, this.height] = [width, height];
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
  }
}
