import type { Config } from "@/lib/platform/config/config";
import { SetupError } from "@/lib/platform/config/setup-error";
import { once } from "node:events";
import { createServer, type AddressInfo, type Server } from "node:net";

export async function listen(server: Server, { HOST, PORT }: Pick<Config, "HOST" | "PORT">): Promise<AddressInfo> {
  await once(server.listen(PORT, HOST), "listening").catch((error: NodeJS.ErrnoException) => {
    const causes: Record<string, string> = {
      EADDRINUSE: `Port ${PORT} is already in use, perhaps by another Sallyport. Stop that program, or set PORT to a free port.`,
      EACCES: `This user may not listen on port ${PORT}. Set PORT to 1024 or above.`,
    };
    throw new SetupError(causes[error.code ?? ""] ?? `Cannot listen on ${HOST} (${error.code}). Check HOST.`);
  });
  return server.address() as AddressInfo;
}

/** Fails now rather than after a build, and gives the port that was free. */
export async function checkPort(config: Pick<Config, "HOST" | "PORT">): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  const { port } = await listen(server, config);
  await once(server.close(), "close");
  return port;
}

export function freePort(): Promise<number> {
  return checkPort({ HOST: "127.0.0.1", PORT: 0 });
}
