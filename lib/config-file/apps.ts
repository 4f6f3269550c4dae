import { formOf, NEW_APP } from "@/lib/apps/app-form";
import {
  addApp,
  appsNamed,
  type AppWithTeams,
  findApp,
  hasSecret,
  isSecretOf,
  listApps,
  removeApp,
  renewSecret,
  updateApp,
} from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { APP_SETTINGS, type AppSetting } from "@/lib/apps/settings";
import type { Team } from "@/lib/platform/generated/client";
import { hasVouchedSlug } from "@/lib/teams/find";
import { isBlank, orRefuse, type Part, Refused, underNames } from "./part";
import type { AppEntry } from "./schema";

/** Who may enter comes before the ways in, so that a file that is cut off makes no app that is more open than meant. */
const KEYED = [...APP_SETTINGS]
  .sort(([, a], [, b]) => Number(b.part === "access") - Number(a.part === "access"))
  .flatMap(([name, setting]) => (setting.key ? { ...setting, key: setting.key, name } : []));

const NAMES = { name: "name", closed: "closed", ...Object.fromEntries(KEYED.map(({ key, name }) => [key, name])) };

/** It is kept as a plain hash, so it has to be one that can't be guessed. */
const USABLE_SECRET = /^[!-~]{32,128}$/;

export const apps: Part<AppEntry, AppWithTeams> = {
  list: listApps,
  nameOf: ({ name }) => name,
  remove: (tx, { id }) => removeApp(tx, id),

  async entryOf(_, app) {
    const form = formOf(app);
    const values = KEYED.map(({ key, name }) => [key, form[name] === "" ? null : form[name]]);
    return {
      name: app.name,
      client_id: app.id,
      closed: form.closed,
      ...Object.fromEntries(values),
      teams: form.teamSlugs.toSorted(),
      groups: form.groups?.toSorted(),
    };
  },

  async find(tx, { name, client_id: id }) {
    if (id) return (await findApp(tx, id)) ?? undefined;
    const [app, ...namesakes] = await appsNamed(tx, name);
    if (namesakes.length > 0) throw new Refused("Several apps have that name. Give the client_id of one.", "name");
    return app;
  },

  async save(tx, entry, old, { secret, listed }) {
    if (secret !== undefined && !USABLE_SECRET.test(secret))
      throw new Refused(
        `${entry.secret_env} must have 32 to 128 characters and no space. Make one with: openssl rand -hex 32`,
        "secret_env",
      );
    const form = underNames(NAMES, entry);
    const saved = old
      ? await updateApp(tx, old.id, form)
      : await addApp(tx, { ...NEW_APP, ...form }, { id: entry.client_id, secret });
    const { app, secret: first }: { app: AppWithTeams; secret?: string } = orRefuse(saved);
    const stranger = teamsOf(app).find(
      (team) => !listed.has(team.id) && !hasVouchedSlug(team) && !teamsOf(old).some(({ id }) => id === team.id),
    );
    if (stranger)
      throw new Refused(
        `A user gave their team the short name ${stranger.slug}. If you mean that team, list it under teams with its id: ${stranger.id}`,
        "teams",
      );
    if (secret !== undefined && !hasSecret(app))
      throw new Refused("This app has no secret, so leave secret_env out.", "secret_env");
    const needsNew =
      old && (secret === undefined ? hasSecret(app) && !hasSecret(old) : !(await isSecretOf(tx, app, secret)));
    return { stored: app, secret: needsNew ? orRefuse(await renewSecret(tx, app.id, secret)).secret : first };
  },
};

function teamsOf(app: AppWithTeams | undefined): Team[] {
  return app ? [...app.teams, ...app.groups.map(({ team }) => team)] : [];
}

/** Without the keys of protocols that it does not speak. */
export function trimmed(entry: AppEntry, app: AppWithTeams): AppEntry {
  const speaks: Partial<Record<AppSetting["part"], unknown>> = {
    oidc: speaksOidc(app),
    proxy: app.proxyOrigin,
    saml: app.samlEntityId,
    radius: app.radiusAddresses.length,
  };
  const idle = ["closed", ...KEYED.filter(({ part }) => part in speaks && !speaks[part]).map(({ key }) => key)];
  return Object.fromEntries(
    Object.entries(entry).filter(([key, value]) => !idle.includes(key) || !isBlank(value)),
  ) as AppEntry;
}
