// `npm run page`: serves dist/page on loopback. PORT chooses the port.
import { preview } from "vite";

const server = await preview({
  configFile: false,
  appType: "mpa",
  build: { outDir: "dist/page" },
  preview: { host: "127.0.0.1", port: Number(process.env.PORT ?? 4173) },
});
console.log(`The page is at ${server.resolvedUrls.local[0]}`);
