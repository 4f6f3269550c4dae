import { auth0 } from "./auth0";
import { authelia } from "./authelia";
import { betterAuth } from "./better-auth";
import { clerk } from "./clerk";
import { devise } from "./devise";
import { cognito, google, okta } from "./directories";
import { django } from "./django";
import { keycloak } from "./keycloak";
import { plain } from "./plain";
import { sallyport } from "./sallyport";
import type { Source } from "./source";
import { supabase } from "./supabase";

/** By the name that --from takes. The first that recognises a file reads it. */
export const SOURCES = {
  sallyport,
  keycloak,
  django,
  authelia,
  supabase,
  clerk,
  auth0,
  "better-auth": betterAuth,
  devise,
  google,
  okta,
  cognito,
  plain,
} satisfies Record<string, Source>;

export type SourceName = keyof typeof SOURCES;
