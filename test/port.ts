import { checkPort } from "@/server/http/port";
import { randomInt } from "node:crypto";

/** From below the range that the system hands out. One from within it may go to another socket before its server has started. */
export async function freePort(): Promise<number> {
  for (let tries = 1; ; tries++) {
    try {
      return await checkPort({ HOST: "127.0.0.1", PORT: randomInt(11_000, 32_768) });
    } catch (error) {
      if (tries === 20) throw error;
    }
  }
}
