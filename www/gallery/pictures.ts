// The gallery's pictures of results, which `npm run pictures` takes from the built page.

import views from "./views.json";

const files = import.meta.glob<string>("./*.webp", { query: "?url", import: "default", eager: true });

export interface Picture {
  address: string;
  caption: string;
}

export const pictures = new Map(
  Object.entries(views).flatMap(([name, { caption }]): [string, Picture][] => {
    const address = files[`./${name}.webp`];
    return address ? [[name, { address, caption }]] : [];
  }),
);
