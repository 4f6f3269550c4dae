import { Steps } from "@/components/display/steps";
import { useTranslator } from "@/lib/web/language/language";
import type { ReactNode } from "react";

export function SetupSteps({ current }: { current: number }): ReactNode {
  const t = useTranslator();
  return <Steps names={[t("setup.step-factor"), t("setup.step-codes"), t("common.sign-in-again")]} current={current} />;
}
