import { MINUTE } from "@/lib/platform/clock";
import type { Config } from "@/lib/platform/config/config";
import type { Directory } from "@/lib/platform/directory/connection";
import { protectionOf, withDirectory } from "@/lib/platform/directory/connection";
import type { DirectoryStep } from "@/lib/platform/directory/faults";
import { DIRECTORY_STEPS, DirectoryFault, inStep } from "@/lib/platform/directory/faults";
import { ACTIVE_DIRECTORY } from "@/lib/platform/directory/kinds";
import { assertReadable } from "@/lib/platform/directory/people";
import { isLoopback } from "@/lib/platform/limits/client-address";
import { periodWords } from "@/lib/platform/text/dates";
import { readable } from "@/lib/platform/text/email";
import { firstFew, plural } from "@/lib/platform/text/format";
import type { Entry } from "ldapts";
import { readGroups } from "./groups";
import { personAttributes, personOf } from "./people";

export interface Tried {
  step: DirectoryStep;
  status: "ok" | "warning" | "failed";
  /** What was found. Unless all is well, it also says what to do. */
  detail: string;
}

/** Goes step by step as far as it can, for one person or else for the first that it finds. It changes nothing, and tries no password. */
export async function tryDirectory(config: Config, login?: string): Promise<Tried[]> {
  const tried: Tried[] = [];
  const found = (step: DirectoryStep, detail: string, status: Tried["status"] = "ok"): void =>
    void tried.push({ step, status, detail });
  function foundTls(protection: string): void {
    if (protection !== "none") found("tls", `By ${protection}, with its certificate checked.`);
    else if (isLoopback(new URL(config.LDAP_URL ?? "").hostname)) found("tls", "None, which is safe on loopback.");
    else
      found(
        "tls",
        "None: passwords cross the network in the clear. Give the server a certificate, and unset LDAP_ALLOW_PLAIN.",
        "warning",
      );
  }
  try {
    await withDirectory(config, MINUTE, async (directory) => {
      const { kind, protection } = directory;
      found("connect", `${config.LDAP_URL} answers.`);
      foundTls(protection);
      found("bind", `As ${config.LDAP_BIND_DN}. The server is taken for ${kind.name}.`);

      await assertReadable(directory);
      const entry = await (login ? personNamed(directory, login) : anyPerson(directory));
      found("search", `Found ${entry.dn}.`);
      const { email, name, logins = [], active, endsAt, problem } = personOf(kind, entry);
      if (!email || problem)
        throw new DirectoryFault(
          "attributes",
          `${problem ?? `It has no ${kind.email.join(" or ")}, and so gets no account.`} Mend the entry, or name another attribute, as in LDAP_ATTRIBUTES=email=userPrincipalName.`,
        );
      found(
        "attributes",
        [
          readable(email),
          name,
          `signs in as ${logins.join(" or ") || "that"}`,
          !active && "disabled",
          periodWords({ endsAt }),
        ]
          .filter(Boolean)
          .join("; "),
      );

      const groups = await inStep("groups", () => readGroups(directory));
      const own = groups?.teamsOf(entry).map((id) => groups.teams.get(id) ?? id);
      if (groups && own)
        found(
          "groups",
          `${plural(groups.teams.size, "group")} can become teams. This person is in ${firstFew(own.sort()) || "none"}.`,
        );
      else
        found(
          "groups",
          "No group with a member was found. If there are some, check LDAP_BASE_DN, and that the account of LDAP_BIND_DN may read them.",
          "warning",
        );
    });
  } catch (error) {
    if (!(error instanceof DirectoryFault)) throw error;
    for (const step of DIRECTORY_STEPS.slice(tried.length, DIRECTORY_STEPS.indexOf(error.step)))
      if (step === "tls") foundTls(protectionOf(config));
      else found(step, "Passed.");
    found(error.step, error.message, "failed");
  }
  return tried;
}

async function personNamed(directory: Directory, typed: string): Promise<Entry> {
  const { kind } = directory;
  const names = [kind.login, ...kind.email, ...(kind.name === ACTIVE_DIRECTORY.name ? ["userPrincipalName"] : [])];
  for (const attribute of names) {
    const [entry] = await directory.peopleWith(
      attribute,
      [typed.trim().replace(/^[^\\@]+\\/, "")],
      personAttributes(kind),
    );
    if (entry) return entry;
  }
  throw new DirectoryFault(
    "search",
    `Nobody who matches ${kind.people} has that as ${names.join(" or ")}. Check the name, LDAP_BASE_DN and LDAP_USER_FILTER.`,
  );
}

/** One who has an address, if anyone has. */
async function anyPerson(directory: Directory): Promise<Entry> {
  const { kind } = directory;
  const first = (filter: string): Promise<Entry[]> =>
    directory.search(filter, { attributes: personAttributes(kind), sizeLimit: 20 });
  const people = [
    ...(await first(`(&${kind.people}(|${kind.email.map((name) => `(${name}=*)`).join("")}))`)),
    ...(await first(kind.people)),
  ];
  return people.find((entry) => !personOf(kind, entry).problem) ?? people[0] ?? { dn: "" };
}
