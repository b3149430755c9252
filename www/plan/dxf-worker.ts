// Reads one drawing, and posts it or the reason why it cannot be read.

import { readDrawing } from "./dxf.ts";

self.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
  try {
    postMessage(readDrawing(data));
  } catch (error) {
    postMessage((error as Error).message);
  }
};
