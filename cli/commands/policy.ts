import { columns, orFail, report } from "@/cli/output";
import { withPlatform } from "@/cli/with-platform";
import type { Context } from "@/lib/platform/context";
import { plural } from "@/lib/platform/text/format";
import { wholeNumber } from "@/lib/platform/text/typed";
import { leftWithoutWayIn } from "@/lib/policy/passwords-off";
import type { SiteChoices } from "@/lib/policy/site";
import { setSitePolicy, siteChoices } from "@/lib/policy/site";
import type { Command } from "commander";
import { Option } from "commander";

type Switch = "on" | "off";

interface Flags extends Partial<Pick<SiteChoices, "twoFactor" | "signUp" | "domains">> {
  graceDays?: string;
  staySignedIn?: string;
  identityReview?: Switch;
  teamsByOperators?: Switch;
  passwords?: Switch;
}

export function policyCommand(program: Command): void {
  const policy = program.command("policy").description("show or set the site's policy");
  const onOrOff = (flag: string, description: string): Option =>
    new Option(`${flag} <on|off>`, description).choices(["on", "off"]);

  async function show(ctx: Context, remark: string = ""): Promise<void> {
    const choices = await siteChoices(ctx);
    const rows = Object.entries(choices).map(([name, value]) => [
      name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
      typeof value === "boolean" ? (value ? "on" : "off") : String(value),
    ]);
    report(policy, choices, columns(rows) + remark);
  }

  policy
    .command("show")
    .description("show it")
    .action(() => withPlatform(show));

  policy
    .command("set")
    .description("change what is given, and keep the rest")
    .addOption(new Option("--two-factor <rule>", "for everyone").choices(["optional", "encouraged", "required"]))
    .option("--grace-days <days>", "before it is required")
    .addOption(new Option("--sign-up <who>", "who can make an account").choices(["open", "invitation", "domains"]))
    .option("--domains <list>", "the mail domains for that, separated by commas")
    .addOption(onOrOff("--teams-by-operators", "whether only operators make teams"))
    .addOption(onOrOff("--identity-review", "whether people can send an ID to get back in"))
    .addOption(onOrOff("--passwords", "off leaves only providers, the directory and passkeys"))
    .option("--stay-signed-in <days>", "let people stay signed in on their own browsers; up to 30, or 0 not to")
    .action(
      ({ graceDays, staySignedIn, identityReview, teamsByOperators, passwords, ...texts }: Flags, command: Command) => {
        const switches = Object.entries({ identityReview, teamsByOperators, passwords }).flatMap(([name, value]) =>
          value ? [[name, value === "on"]] : [],
        );
        const change: Partial<SiteChoices> = {
          ...texts,
          ...Object.fromEntries(switches),
          ...(graceDays !== undefined && { graceDays: wholeNumber(graceDays) }),
          ...(staySignedIn !== undefined && { staySignedIn: wholeNumber(staySignedIn) }),
        };
        if (Object.keys(change).length === 0) command.error("error: give something to change");
        return withPlatform(async (ctx) => {
          orFail(await setSitePolicy(ctx, change));
          const stranded = passwords === "off" ? await ctx.db.user.count({ where: leftWithoutWayIn(ctx) }) : 0;
          await show(
            ctx,
            stranded > 0
              ? `\n\n${plural(stranded, "account")} had only a password. They are told, and link a provider to get in.`
              : "",
          );
        });
      },
    );
}
