import { Checkbox, Field, FileField, Select, TextArea } from "@/components/forms/fields";
import { formOf, NEW_APP } from "@/lib/apps/app-form";
import { type AppWithTeams } from "@/lib/apps/apps";
import { speaksOidc } from "@/lib/apps/oidc";
import { LARGEST_METADATA_KB } from "@/lib/apps/saml/presets";
import { APP_SETTINGS, type AppSetting, type SettingName } from "@/lib/apps/settings";
import { teamsToPick } from "@/lib/operator/teams";
import type { Context } from "@/lib/platform/context";
import { teamChoices } from "@/lib/web/wording/console";
import { NEEDS_NEW_RECIPE, NEW_NAME_ID } from "@/lib/web/wording/sso";
import type { ReactNode } from "react";
import { Fold } from "../fold";
import { TeamField } from "../team-field";
import { controlOf, valuesOf } from "./app-values";

export async function AppFields({ ctx, stored }: { ctx: Context; stored?: AppWithTeams }): Promise<ReactNode> {
  const values = valuesOf(stored ? formOf(stored) : NEW_APP);
  const teams = teamChoices(await teamsToPick(ctx));
  const closed = stored?.limited && stored.teams.length === 0;

  function control([name, { type, label, hint, choices }]: [SettingName, AppSetting]): ReactNode {
    const value = values[controlOf(name)];
    const text = {
      name,
      label,
      hint,
      required: false,
      autoComplete: "off",
      spellCheck: false,
      defaultValue: String(value),
    };
    if (type === "switch") return <Checkbox key={name} name={name} label={label} defaultChecked={Boolean(value)} />;
    if (choices) return <Select key={name} name={name} label={label} options={choices} defaultValue={String(value)} />;
    if (type === "file")
      return (
        <div key={name} className="stack tight">
          <TextArea {...text} rows={2} />
          {name === "samlMetadata" && (
            <FileField
              name="metadataFile"
              label="Or as a file"
              required={false}
              largestBytes={LARGEST_METADATA_KB * 1024}
              tooLarge={`It is over ${LARGEST_METADATA_KB} kB.`}
            />
          )}
        </div>
      );
    if (type === "text") return <Field key={name} {...text} />;
    if (type !== "teams") return <TextArea key={name} {...text} rows={2} hint={`${hint} One to a line.`} />;
    const advice = closed
      ? "Its last team was deleted, so nobody can enter now. It stays so until you pick another."
      : `Pick or type them, with commas between. ${hint}`;
    return <TeamField key={name} label={label} several teams={teams} defaultValue={String(value)} hint={advice} />;
  }

  const settingsOf = (part: AppSetting["part"]): typeof APP_SETTINGS =>
    APP_SETTINGS.filter(([, each]) => each.part === part);
  const controls = (part: AppSetting["part"], first?: ReactNode): ReactNode => {
    const switches = settingsOf(part).filter(([, { type }]) => type === "switch");
    return (
      <>
        <div className="columns">
          {first}
          {settingsOf(part)
            .filter(([, { type }]) => type !== "switch")
            .map(control)}
        </div>
        {switches.length > 0 && <div className="stack tight">{switches.map(control)}</div>}
      </>
    );
  };
  /** For what most apps do without. */
  const folded = (part: AppSetting["part"], title: string, note?: ReactNode): ReactNode => (
    <Fold label={title} open={settingsOf(part).some(([name]) => values[name])}>
      {controls(part)}
      {note && <p className="muted small">{note}</p>}
    </Fold>
  );
  return (
    <>
      {controls(
        "basics",
        <Field
          name="name"
          label="Name"
          autoComplete="off"
          defaultValue={String(values.name)}
          hint="Users see it when they sign in."
        />,
      )}
      <h3 className="divided">Who gets in, and as what</h3>
      {controls("access")}
      {stored && !speaksOidc(stored) ? (
        folded("oidc", "For OpenID Connect")
      ) : (
        <>
          <h3 className="divided">For OpenID Connect only</h3>
          {controls("oidc")}
        </>
      )}
      {folded("proxy", "Behind a proxy: open paths and personal tokens", stored && NEEDS_NEW_RECIPE)}
      {folded("saml", "For SAML", stored?.samlEntityId && NEW_NAME_ID)}
      {(ctx.config.RADIUS_PORT || values.radiusAddresses) && folded("radius", "For RADIUS")}
    </>
  );
}
