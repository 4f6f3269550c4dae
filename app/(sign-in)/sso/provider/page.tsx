import { openAs } from "@/lib/accounts/sessions/cookie";
import { providerName, providerOn } from "@/lib/platform/config/external-providers";
import { sharedPlatform } from "@/lib/platform/platform";
import { routes } from "@/lib/platform/routes";
import { translator } from "@/lib/web/language/language";
import { onward, queryParameter } from "@/lib/web/request/request";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { z } from "zod";
import { Leaving } from "../leaving";

export default async function ToProviderPage(): Promise<ReactNode> {
  const { config } = sharedPlatform();
  const [provider, to] = [
    providerOn(config, await queryParameter("provider")),
    openAs("address", z.string(), await queryParameter("to")),
  ];
  const t = await translator();
  if (!provider || !to) redirect(await onward(routes.login, { notice: "provider-expired" }));
  return <Leaving title={t("app-sign-in.to-provider", { provider: providerName(config, provider) })} to={to} />;
}
