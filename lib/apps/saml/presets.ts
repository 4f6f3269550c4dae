// What each service wants, as read from its documentation. None has been run against the service itself.

export const LARGEST_METADATA_KB = 200;

/** What an attribute can say of a user. */
export const FIELDS = ["id", "email", "username", "name", "first-name", "last-name", "groups"] as const;
export type Field = (typeof FIELDS)[number];

const FORMAT = "urn:oasis:names:tc:SAML";

/** A persistent one is the account's id, which outlasts a change of address. A transient one is the session's, for this app. */
export const NAME_IDS = {
  email: `${FORMAT}:1.1:nameid-format:emailAddress`,
  persistent: `${FORMAT}:2.0:nameid-format:persistent`,
  username: `${FORMAT}:1.1:nameid-format:unspecified`,
  transient: `${FORMAT}:2.0:nameid-format:transient`,
};
export type NameId = keyof typeof NAME_IDS;

/** "Unspecified" leaves the choice to us. */
export function nameIdOf(format: string): NameId | undefined {
  return (["email", "persistent", "transient"] as const).find((kind) => NAME_IDS[kind] === format);
}

export const MICROSOFT_MFA = "http://schemas.microsoft.com/claims/multipleauthn";

export interface Preset {
  title: string;
  nameId?: NameId;
  attributes: Record<string, Field>;
  /** Where they are the same for every customer. */
  entityId?: string;
  acs?: string;
  /** Its own word for a second factor. */
  mfa?: string;
  /** What is left to do. */
  note?: string;
}

const NAMES = { first_name: "first-name", last_name: "last-name" } as const;
const CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";

export const NO_PRESET: Preset = {
  title: "None",
  attributes: { email: "email", username: "username", name: "name", ...NAMES, groups: "groups" },
};

export const PRESETS: Record<string, Preset> = {
  "aws-identity-center": { title: "AWS IAM Identity Center", nameId: "email", attributes: {} },
  "aws-console": {
    title: "AWS console",
    nameId: "persistent",
    attributes: { "https://aws.amazon.com/SAML/Attributes/RoleSessionName": "username" },
    entityId: "urn:amazon:webservices",
    acs: "https://signin.aws.amazon.com/saml",
    note: 'Give each group its roles by a claim, as in admins:https://aws.amazon.com/SAML/Attributes/Role=["ROLE_ARN,PROVIDER_ARN"]. People start from its tile.',
  },
  "google-workspace": {
    title: "Google Workspace",
    nameId: "email",
    attributes: {},
    note: "Addresses are sent in lower case, and must match Google's exactly.",
  },
  "microsoft-365": {
    title: "Microsoft 365",
    nameId: "persistent",
    attributes: { IDPEmail: "email" },
    entityId: "urn:federation:MicrosoftOnline",
    acs: "https://login.microsoftonline.com/login.srf",
    mfa: MICROSOFT_MFA,
    note: "Set each user's ImmutableID there to their account's id here, which `users list --json` gives.",
  },
  slack: {
    title: "Slack",
    nameId: "persistent",
    attributes: { "User.Email": "email", "User.Username": "username", ...NAMES },
  },
  github: {
    title: "GitHub Enterprise",
    nameId: "persistent",
    attributes: { username: "username", full_name: "name", emails: "email" },
  },
  gitlab: {
    title: "GitLab",
    nameId: "persistent",
    attributes: { email: "email", username: "username", name: "name", ...NAMES, groups: "groups" },
  },
  atlassian: {
    title: "Atlassian",
    nameId: "email",
    attributes: { [`${CLAIMS}/givenname`]: "first-name", [`${CLAIMS}/surname`]: "last-name", [`${CLAIMS}/name`]: "id" },
  },
  salesforce: {
    title: "Salesforce",
    nameId: "email",
    attributes: {
      "User.Username": "email",
      "User.Email": "email",
      "User.FirstName": "first-name",
      "User.LastName": "last-name",
    },
    note: "To have it make users at their first sign-in, also give a claim such as User.ProfileId=Standard User. It needs a last name too.",
  },
  zoom: {
    title: "Zoom",
    nameId: "email",
    attributes: { email: "email", firstName: "first-name", lastName: "last-name" },
    note: "Under SAML Response Mapping there, map email, firstName and lastName.",
  },
  nextcloud: {
    title: "Nextcloud",
    nameId: "username",
    attributes: { uid: "username", email: "email", displayName: "name", groups: "groups" },
    note: "Name uid as the attribute for its user id.",
  },
};

export function presetOf({ samlPreset }: { samlPreset?: string | null }): Preset {
  return Object.entries(PRESETS).find(([name]) => name === samlPreset)?.[1] ?? NO_PRESET;
}
