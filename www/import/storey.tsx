// An IFC storey in 3D, with what will carry the slab picked out.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { Scene } from "./scene.ts";
import type { Reading } from "./worker.ts";

const KEY = { column: "Columns", wall: "Walls", beam: "Beams", slab: "Slab", ignore: "Left out" };
/** Radians for each pixel dragged, and the pixels that an arrow key stands for. */
const TURN = 0.008;
const STEP = 15;

function turn(scene: Scene, right: number, down: number): void {
  scene.bearing += TURN * right;
  scene.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, scene.elevation + TURN * down));
  scene.draw();
}

function zoom(scene: Scene, by: number): void {
  scene.zoom = Math.max(0.5, Math.min(20, scene.zoom * by));
  scene.draw();
}

function listen(scene: Scene): void {
  const { canvas } = scene;
  let last: PointerEvent | undefined;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  };
  canvas.onpointermove = (event) => {
    if (last?.pointerId !== event.pointerId || !canvas.hasPointerCapture(event.pointerId)) return;
    turn(scene, event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(scene, Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)));
  };
  canvas.onkeydown = (event) => {
    const action = {
      ArrowLeft: () => turn(scene, -STEP, 0),
      ArrowRight: () => turn(scene, STEP, 0),
      ArrowUp: () => turn(scene, 0, -STEP),
      ArrowDown: () => turn(scene, 0, STEP),
      "+": () => zoom(scene, 1.5),
      "-": () => zoom(scene, 1 / 1.5),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
}

export function Storey({ reading }: { reading: Reading }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const scene = useRef<Scene>(null);
  const isUnavailable = useSignal(false);
  const using = (work: (scene: Scene) => void) => () => void (scene.current && work(scene.current));
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const gl = element.getContext("webgl2");
    isUnavailable.value = !gl;
    if (!gl) return;
    const own = new Scene(element, gl);
    scene.current = own;
    listen(own);
    const sizes = new ResizeObserver(() => own.draw());
    const theme = matchMedia("(prefers-color-scheme: dark)");
    theme.onchange = () => own.draw();
    sizes.observe(element);
    return () => {
      theme.onchange = null;
      sizes.disconnect();
      gl.getExtension("WEBGL_lose_context")?.loseContext();
    };
  }, []);
  useEffect(
    using((own) => {
      own.load(reading.solids);
      own.draw();
    }),
    [reading],
  );
  return (
    <div class="drawing">
      <div class="paper">
        <canvas
          ref={canvas}
          class="solids"
          tabIndex={0}
          aria-label="The storey in 3D. Arrows turn it, and plus and minus zoom."
        />
        {isUnavailable.value && <p class="hint">This browser cannot draw in 3D. Choose Plan.</p>}
        <fieldset class="choices" aria-label="View">
          <button type="button" aria-label="Zoom in" onClick={using((own) => zoom(own, 1.5))}>
            +
          </button>
          <button type="button" aria-label="Zoom out" onClick={using((own) => zoom(own, 1 / 1.5))}>
            −
          </button>
        </fieldset>
      </div>
      <div class="picked">
        <ul class="swatches">
          {Object.entries(KEY).map(([role, words]) => (
            <li key={role}>
              <i class={`as-${role}`} /> {words}
            </li>
          ))}
        </ul>
        <p class="hint">Solid colours carry the slab. Drag to turn.</p>
      </div>
    </div>
  );
}
