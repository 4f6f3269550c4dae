import { Checkbox, Field, TextArea } from "@/components/forms/fields";
import { formOf } from "@/lib/apps/app-form";
import type { AppWithTeams } from "@/lib/apps/apps";
import { OFFLINE_DAYS } from "@/lib/apps/lasting-access";
import { teamsToPick } from "@/lib/operator/teams";
import type { Context } from "@/lib/platform/context";
import { teamChoices } from "@/lib/web/wording/console";
import type { ReactNode } from "react";
import { TeamField } from "../team-field";
import { NEW_APP, valuesOf } from "./app-values";

export async function AppFields({ ctx, stored }: { ctx: Context; stored?: AppWithTeams }): Promise<ReactNode> {
  const app = valuesOf(stored ? formOf(stored) : NEW_APP);
  const closed = stored?.limited && stored.teams.length === 0;
  const optional = { required: false, autoComplete: "off", spellCheck: false };
  const list = { ...optional, rows: 2 };
  return (
    <>
      <div className="columns">
        <Field
          name="name"
          label="Name"
          autoComplete="off"
          defaultValue={app.name}
          hint="Users see it when they sign in."
        />
        <Field
          name="homeUrl"
          label="Home address"
          {...optional}
          defaultValue={app.homeUrl}
          hint="Optional. It gives the app a tile on its users' home page."
        />
      </div>
      <TextArea
        name="redirectUris"
        label="Redirect URIs"
        {...list}
        defaultValue={app.redirectUris}
        hint="For OpenID Connect: the app's callback addresses, one to a line. They must match exactly. A phone app's own scheme will do."
      />
      <Field
        name="proxyOrigin"
        label="Or its address behind a proxy"
        {...optional}
        defaultValue={app.proxyOrigin}
        hint="For an app with no sign-in of its own, behind nginx, Caddy or Traefik. Such as https://wiki.example.com."
      />

      <h3 className="divided">Who gets in, and as what</h3>
      <TeamField
        label="Limit to teams"
        several
        teams={teamChoices(await teamsToPick(ctx))}
        defaultValue={app.teams}
        hint={
          closed
            ? "Its last team was deleted, so nobody can enter now. It stays so until you pick another."
            : "Pick or type them, with commas between. Empty opens the app to everyone who signs up."
        }
      />
      <TextArea
        name="groups"
        label="Groups"
        {...list}
        defaultValue={app.groups}
        hint="Optional. What the app calls a team's members, one to a line, as in admins=it-staff. It lets nobody in."
      />
      <Checkbox name="requiresFactor" label="Require 2FA, proved in this session" defaultChecked={app.requiresFactor} />
      <Checkbox
        name="allowsHttp"
        label="Allow plain http, because it is on a private network"
        defaultChecked={app.allowsHttp}
      />

      <h3 className="divided">For OpenID Connect only</h3>
      <div className="stack tight">
        <Checkbox
          name="public"
          label="Public: it runs in a browser or on a phone, and keeps no secret"
          defaultChecked={app.public}
        />
        <Checkbox
          name="requiresPkce"
          label="Require PKCE, as is always done for a public app"
          defaultChecked={app.requiresPkce}
        />
        <Checkbox
          name="offline"
          label={`Offline: it stays signed in after the browser's session, for up to ${OFFLINE_DAYS} days`}
          defaultChecked={app.offline}
        />
      </div>
      <div className="columns">
        <TextArea
          name="logoutUris"
          label="Addresses after logout"
          {...list}
          defaultValue={app.logoutUris}
          hint="Optional. One to a line."
        />
        <Field
          name="backchannelLogoutUri"
          label="Back-channel logout address"
          {...optional}
          defaultValue={app.backchannelLogoutUri}
          hint="Optional. The app is told there when a session ends."
        />
        <TextArea
          name="claims"
          label="Claims for everyone"
          {...list}
          defaultValue={app.claims}
          hint="Optional. As in role=viewer, with text or JSON."
        />
        <TextArea
          name="groupClaims"
          label="Claims by group"
          {...list}
          defaultValue={app.groupClaims}
          hint="Optional. As in admins:role=admin. The first that fits wins."
        />
      </div>
    </>
  );
}
