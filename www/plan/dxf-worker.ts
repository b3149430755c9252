// Reads one drawing, and posts it or the reason why it cannot be read.

import { readDrawing } from "./dxf.ts";

// The parser logs faults that it steps over, which are no errors of the page.
console.error = console.debug;

self.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
  try {
    postMessage(readDrawing(data));
  } catch (error) {
    postMessage((error as Error).message);
  }
};
