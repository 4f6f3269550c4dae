import { headers } from "next/headers";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { auth } from "../../auth";

export default async function SignedIn(): Promise<ReactNode> {
  const { user } = (await auth.api.getSession({ headers: await headers() })) ?? redirect("/two-factor");
  return <h1>Signed in as {user.email}</h1>;
}
