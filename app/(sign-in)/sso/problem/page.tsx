import { queryParameter } from "@/lib/web/request/request";
import type { ReactNode } from "react";
import { ProblemScreen } from "../problem-screen";

export default async function ProblemPage(): Promise<ReactNode> {
  return <ProblemScreen reason={await queryParameter("reason")} />;
}
