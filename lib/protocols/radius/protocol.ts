import type { Protocol } from "@/lib/protocols/protocol";

export const radius: Protocol = {
  listen: (platform) =>
    platform.config.RADIUS_PORT
      ? import("./listener").then(({ listenForRadius }) => listenForRadius(platform))
      : undefined,
};
