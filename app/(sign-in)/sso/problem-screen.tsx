import { Screen } from "@/components/screen";
import { ssoProblems } from "@/lib/web/wording/sso";
import type { ReactNode } from "react";

export function ProblemScreen({ reason }: { reason: string | undefined }): ReactNode {
  const { title, advice } = Object.entries(ssoProblems).find(([known]) => known === reason)?.[1] ?? ssoProblems.faulty;
  return (
    <Screen title={title}>
      <p>{advice}</p>
    </Screen>
  );
}
