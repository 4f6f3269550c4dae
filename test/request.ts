import { sealJwt } from "@/lib/accounts/sessions/cookie";
import { sharePlatform } from "@/lib/platform/platform";

// Stands in for `next/headers`, which works only inside Next's own server. The JWT and the database are real.
let sent = new Headers();
let jar = new Map();

export const headers = async () => sent;
export const cookies = async () => jar;

export async function nextRequestIs(world, session, path = "/guarded") {
  sharePlatform(world.ctx);

  sent = new Headers({ "x-sallyport-path": path, "x-sallyport-address": world.ctx.client.address });
  jar = new Map();
  // The stage is always "full" here, which shows that it counts for nothing.
  if (session) jar.set("sallyport.session-token", { value: sealJwt({ token: session.token, stage: "full" }, 60) });
}

/** For a request that has been through the listener's stamp. */
export function nextRequestHas(stamped: Record<string, string>) {
  [sent, jar] = [new Headers(stamped), new Map()];
}

/** Where a guard redirects to, or "admitted". */
export function verdictOf(guard) {
  return guard().then(
    () => "admitted",
    (error) => {
      if (!error.digest?.startsWith("NEXT_REDIRECT")) throw error;
      return error.digest.split(";")[2];
    },
  );
}
