import { SECOND } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/config/setup-error";
import { type Database, clientOptions } from "@/lib/platform/database/address";
import pg from "pg";

export async function connect(database: Database | string): Promise<pg.Client> {
  let place = "DATABASE_URL";
  try {
    const client = new pg.Client({ ...clientOptions(database), connectionTimeoutMillis: 10 * SECOND });
    place = `${client.host}:${client.port}`;
    // A lost connection also fails the query in hand.
    await client.on("error", () => undefined).connect();
    return client;
  } catch (error) {
    const fault = error as NodeJS.ErrnoException;
    throw new SetupError(`Cannot use the database at ${place}: ${fault.message || fault.code}.\n${mendFor(fault)}`);
  }
}

function mendFor({ code = "", message, syscall }: NodeJS.ErrnoException): string {
  if (syscall === "open" || code === "EISDIR")
    return "A certificate file that DATABASE_URL names can't be read. Check sslrootcert, sslcert and sslkey.";
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID")
    return "Its certificate is for another name. Use that name in DATABASE_URL, or sslmode=verify-ca with sslrootcert.";
  if (/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/.test(code))
    return "Its certificate is out of date. Renew it, or check this machine's clock.";
  if (/CERT|SIGNATURE|ISSUER/.test(code))
    return "Its certificate comes from an authority that this machine does not know, as is usual on RDS and Supabase. Download the provider's CA file, and add sslrootcert=/path/to/it to DATABASE_URL.";
  if (/does not support SSL/.test(message))
    return "Turn TLS on in the server or, on a network that you trust, set sslmode=disable in DATABASE_URL.";
  if (/no encryption|SSL.* required|insecure/i.test(message))
    return "It may insist on TLS: add sslmode=require to DATABASE_URL. Otherwise let this host in, in pg_hba.conf.";
  if (code.startsWith("28") || /password|authentication/i.test(message))
    return "Check the user and password in DATABASE_URL. Characters such as @ / # ? % must be percent-encoded there.";
  if (message === "timeout expired")
    return "It is not answering. It may hang, or a firewall may be dropping the connection. Check DATABASE_URL too.";
  if (code === "3D000") return "Create that database, or correct its name in DATABASE_URL.";
  if (code === "53300")
    return "It has no connection to spare. Lower DATABASE_POOL_SIZE on each instance, or raise its limit.";
  return "Check DATABASE_URL, and that the server runs and can be reached from here.";
}

/** No wait is silent. */
export async function waitingAloud<Result>(what: string, work: Promise<Result>): Promise<Result> {
  const timer = setInterval(() => console.error(`Still waiting for ${what}…`), 10 * SECOND);
  return work.finally(() => clearInterval(timer));
}
