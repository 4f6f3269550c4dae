import { orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import { commandLine } from "@/lib/platform/config/how-to-run";
import { rotateSigningKey } from "@/lib/protocols/oidc/signing-keys";
import { moveToNewestKey, rotateSamlKey } from "@/lib/protocols/saml/keys";
import type { Command } from "commander";
import { onApp } from "./find";

export function keyCommands(apps: Command): void {
  apps
    .command("rotate-signing-key")
    .description("sign ID tokens with the next key from now on")
    .option("--withdraw", "also stop publishing every present key, for when they may have leaked")
    .option("--saml", "make a new SAML key instead; each SAML app stays on its old one until it is moved")
    .action(({ withdraw = false, saml }: { withdraw?: boolean; saml?: boolean }) =>
      withPlatform(async (ctx) => {
        const { kid } = orFail(await (saml ? rotateSamlKey : rotateSigningKey)(ctx, withdraw));
        const said = !saml
          ? `ID tokens are now signed with the key ${kid}.${withdraw ? " The earlier keys are withdrawn." : ""}`
          : withdraw
            ? "The earlier SAML keys are withdrawn. No SAML app takes a sign-in until it has the new certificate, which `apps show` prints."
            : `There is a new SAML key. Give each SAML app its certificate, which \`apps show\` prints, and then run: ${commandLine("apps move-saml-key APP")}`;
        report(apps, { kid }, said);
      }),
    );

  apps
    .command("move-saml-key <app>")
    .description("sign for a SAML app with the newest key from now on")
    .action((id: string) =>
      onApp(id, async (ctx, app) => {
        orFail(await moveToNewestKey(ctx, app.id));
        report(apps, { client_id: app.id }, `${app.name} is on the newest key.`);
      }),
    );
}
