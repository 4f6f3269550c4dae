import { hashToken, newToken } from "@/lib/platform/keys/tokens";
import { parse, serialize } from "cookie";
import type { ProxiedApp } from "./access";
import { ENTRY_SECONDS } from "./entry";

// The cookies on an app's own host. A cookie ignores the port, so each app's has a name of its own.

const BINDING = "sallyport.asked.";

function passName(appId: string): string {
  return `sallyport.app.${appId.slice(0, 8)}`;
}

/** Under https the prefix keeps a sibling subdomain from planting the cookie. */
function prefixOf({ proxyOrigin }: ProxiedApp): string {
  return proxyOrigin.startsWith("https:") ? "__Host-" : "";
}

function write(app: ProxiedApp, name: string, value: string, maxAge: number): string {
  const prefix = prefixOf(app);
  return serialize(prefix + name, value, {
    httpOnly: true,
    sameSite: "lax",
    path: "/",
    secure: Boolean(prefix),
    maxAge,
  });
}

/** It is read before the app is known, so it says whether it had the prefix. */
export function readPass(
  header: string | undefined,
  appId: string,
): { token?: string; fits(app: ProxiedApp): boolean } {
  const cookies = parse(header ?? "");
  const [guarded, plain] = [cookies[`__Host-${passName(appId)}`], cookies[passName(appId)]];
  return { token: guarded ?? plain, fits: (app) => guarded !== undefined || !prefixOf(app) };
}

export function passCookie(app: ProxiedApp, token: string, seconds: number): string {
  return write(app, passName(app.id), token, seconds);
}

/** By name. */
export function readBindings(header: string | undefined, app: ProxiedApp): [string, string][] {
  const prefix = prefixOf(app);
  return Object.entries(parse(header ?? "")).flatMap(([name, value = ""]) =>
    name.startsWith(prefix + BINDING) && /^[\w.-]+$/.test(name) && /^[\w-]{43}$/.test(value)
      ? [[name.slice(prefix.length), value]]
      : [],
  );
}

/** Tabs that open at once each make one, under names that don't overwrite one another. Any later tab shares the first. */
export function bindingFor(header: string | undefined, app: ProxiedApp): { hash: string; cookie: string } {
  const [name, value] = readBindings(header, app)[0] ?? [BINDING + newToken().slice(0, 8), newToken()];
  return { hash: hashToken(value), cookie: write(app, name, value, ENTRY_SECONDS) };
}
