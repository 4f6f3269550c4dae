import type { ReactNode } from "react";

export const dynamic = "force-dynamic";

export default function Empty(): ReactNode {
  return <h1>Empty</h1>;
}
