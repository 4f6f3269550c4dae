import { SECOND } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import { expandHome } from "@/lib/platform/config/secret-file";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { decodeText } from "@/lib/platform/text/decode";
import { within } from "@/lib/platform/within";
import type { Client, Entry, Filter, SearchOptions } from "ldapts";
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { connect, isIP, type Socket } from "node:net";
import { plainDn } from "./entry";
import type { DirectoryStep } from "./faults";
import { DirectoryFault, inStep, RESULT, resultOf } from "./faults";
import type { DirectoryKind } from "./kinds";
import { BINARY_ATTRIBUTES, kindOf, ROOT_ATTRIBUTES } from "./kinds";

/** A connection that is bound as the account of LDAP_BIND_DN. */
export interface Directory {
  kind: DirectoryKind;
  /** How it is protected, in words. */
  protection: string;
  /** Under LDAP_BASE_DN, unless `base` is given. */
  search(filter: string | Filter, options: SearchOptions & { base?: string }): Promise<Entry[]>;
  /** The people whose attribute has one of these values. They travel as values, and are never part of a filter's text. */
  peopleWith(attribute: string, values: string[], attributes: string[]): Promise<Entry[]>;
  bind(dn: string, password: string): Promise<void>;
}

/** Ends the connection after `work`, or after `patienceMs`. What goes wrong is thrown as a `DirectoryFault`. */
export async function withDirectory<Result>(
  config: Config,
  patienceMs: number,
  work: (directory: Directory) => Promise<Result>,
): Promise<Result> {
  const sockets: Socket[] = [];
  let step: DirectoryStep = "connect";
  try {
    const working = open(config, sockets, (next) => (step = next)).then(work);
    return await within(patienceMs, working).catch((error: unknown) => inStep(step, () => Promise.reject(error)));
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}

/** What the settings ask for. A server that insists gets StartTLS all the same. */
export function protectionOf({ LDAP_URL = "", LDAP_ALLOW_PLAIN, LDAP_CA_FILE }: Config): "LDAPS" | "StartTLS" | "none" {
  const { protocol, hostname } = new URL(LDAP_URL);
  if (protocol === "ldaps:") return "LDAPS";
  return !LDAP_ALLOW_PLAIN && (LDAP_CA_FILE || !isLoopback(hostname)) ? "StartTLS" : "none";
}

const ANSWER_MS = 30 * SECOND;

async function open(config: Config, sockets: Socket[], reach: (step: DirectoryStep) => void): Promise<Directory> {
  const { LDAP_URL: url = "", LDAP_BIND_DN: name = "", LDAP_BIND_PASSWORD: password, LDAP_BASE_DN = "" } = config;
  const [ldap, tls] = [await import("ldapts"), await import("node:tls")];
  const { protocol, hostname } = new URL(url);
  const host = hostname.replace(/^\[|\]$/g, "");
  const secure = { host, servername: isIP(host) ? undefined : host, ca: authorityOf(config) };
  const once = <Made extends Socket>(make: () => Made): Made => {
    // ldapts would connect again by itself after a drop: bound as nobody, and in the clear even after StartTLS.
    if (sockets.length > 0) throw new Error("The server closed the connection");
    const socket = make();
    sockets.push(socket);
    return socket;
  };
  const isLdaps = protocol === "ldaps:";
  const client = new ldap.Client({
    url,
    timeout: ANSWER_MS,
    connectTimeout: 5 * SECOND,
    createConnection: ((port: number) => once(() => connect(port, host))) as typeof connect,
    ...(isLdaps && {
      createSecureConnection: ((port: number) => once(() => tls.connect({ ...secure, port }))) as typeof tls.connect,
    }),
  });
  const take = <Result>(step: DirectoryStep, act: () => Promise<Result>): Promise<Result> => (
    reach(step),
    inStep(step, act)
  );

  // Any answer shows that it is reached. Only a fault of the connection has no result code.
  await take("connect", () =>
    readRoot(client).catch((error: unknown) =>
      typeof resultOf(error) === "number" ? undefined : Promise.reject(error),
    ),
  );
  let protection = protectionOf(config);
  async function startTls(): Promise<void> {
    await take("tls", () => client.startTLS({ ...secure }));
    protection = "StartTLS";
  }
  if (protection === "StartTLS") await startTls();
  await take("bind", () =>
    client.bind(name, password).catch(async (error: unknown) => {
      if (protection !== "none" || !RESULT.needsTls.some((code) => code === resultOf(error))) throw error;
      await startTls();
      await client.bind(name, password);
    }),
  );
  const kind = kindOf(await take("search", () => readRoot(client)), config);

  const search: Directory["search"] = async (filter, { base = LDAP_BASE_DN, ...options }) => {
    const { searchEntries } = await client.search(base, {
      filter,
      explicitBufferAttributes: BINARY_ATTRIBUTES,
      ...options,
    });
    return searchEntries.filter(({ dn }) => kind.real?.test(plainDn(dn)) ?? true);
  };
  return {
    kind,
    protection,
    search,
    bind: (dn, secret) => client.bind(dn, secret),
    peopleWith(attribute, values, attributes) {
      const isBinary = BINARY_ATTRIBUTES.some((binary) => binary.toLowerCase() === attribute.toLowerCase());
      const any = values.map(
        (value) => new ldap.EqualityFilter({ attribute, value: isBinary ? Buffer.from(value, "hex") : value }),
      );
      return search(
        new ldap.AndFilter({
          filters: [ldap.FilterParser.parseString(kind.people), new ldap.OrFilter({ filters: any })],
        }),
        { attributes },
      );
    },
  };
}

async function readRoot(client: Client): Promise<Entry> {
  return (await client.search("", { scope: "base", attributes: ROOT_ATTRIBUTES })).searchEntries[0] ?? { dn: "" };
}

/** Read at each connection, so that a renewed one needs no restart. Windows saves certificates in binary unless told not to. */
function authorityOf({ LDAP_CA_FILE: file }: Config): string | undefined {
  if (!file) return undefined;
  try {
    const bytes = readFileSync(expandHome(file));
    const text = decodeText(bytes);
    return text?.includes("-----BEGIN CERTIFICATE") ? text : new X509Certificate(bytes).toString();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new DirectoryFault(
      "tls",
      `LDAP_CA_FILE ${/^E[A-Z]+$/.test(code) ? `can't be read (${code})` : "holds no certificate"}. Name the file of the authority's certificate.`,
    );
  }
}
