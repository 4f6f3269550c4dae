import type { ReactNode } from "react";
import { auth, signIn, signOut } from "../auth";

export default async function Home(): Promise<ReactNode> {
  const email = (await auth())?.user?.email;

  async function toggle(): Promise<void> {
    "use server";
    await (email ? signOut() : signIn("sallyport"));
  }

  return (
    <main>
      <h1>{email ? `Hello, ${email}` : "Example app"}</h1>
      <form action={toggle}>
        <button>{email ? "Sign out" : "Sign in with Sallyport"}</button>
      </form>
    </main>
  );
}
