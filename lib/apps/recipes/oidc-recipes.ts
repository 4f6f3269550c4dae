import type { Recipe } from "./recipe";

const gitea = (title: string): Recipe => ({
  title,
  run: title === "Gitea",
  notes: `Run it as the user that ${title} runs as. For accounts to be made at the first sign-in, set ENABLE_AUTO_REGISTRATION = true and USERNAME = preferred_username under [oauth2_client] in app.ini. If this app has a group called admins, they become its only administrators among those who sign in here.${title === "Gitea" ? " Gitea sends no PKCE, so don't require it." : " Forgejo refuses the username admin."}`,
  redirects: ["/user/oauth2/sallyport/callback"],
  logouts: title === "Gitea" ? ["/"] : [],
  settings: `${title.toLowerCase()} admin auth add-oauth --name sallyport --provider openidConnect \\
  --key <<clientId>> \\
  --secret <<clientSecret>> \\
  --auto-discover-url <<issuer>>/.well-known/openid-configuration \\
  --scopes openid --scopes profile --scopes email --scopes groups \\
  --admin-group admins \\ <<if admins>>
  --group-claim-name groups`,
});

export const OIDC_RECIPES: Record<string, Recipe> = {
  "next-auth": {
    title: "next-auth",
    run: true,
    notes:
      'These settings go into .env.local. The example app needs no more. An app of your own also needs its AUTH_SECRET, and { id: "sallyport", name: "Sallyport", type: "oidc" } among its providers.',
    redirects: ["/api/auth/callback/sallyport"],
    settings: `AUTH_URL=<<origin>>
AUTH_SALLYPORT_ISSUER=<<issuer>>
AUTH_SALLYPORT_ID=<<clientId>>
AUTH_SALLYPORT_SECRET=<<clientSecret>>`,
  },
  grafana: {
    title: "Grafana",
    run: false,
    notes:
      "Put it into grafana.ini. If this app has a group called admins, they and any editors get those roles at each sign-in, and everyone else can view. Otherwise roles stay as you set them in Grafana. To link accounts that Grafana has already, set oauth_allow_insecure_email_lookup = true under [auth] until each has signed in.",
    redirects: ["/login/generic_oauth"],
    settings: `[server]
root_url = <<origin>>/

[auth.generic_oauth]
enabled = true
name = <<siteName>>
client_id = <<clientId>>
client_secret = <<clientSecret>>
scopes = openid profile email groups
auth_url = <<issuer>>/auth
token_url = <<issuer>>/token
api_url = <<issuer>>/me
use_pkce = true
use_refresh_token = true
login_attribute_path = preferred_username
groups_attribute_path = groups
role_attribute_path = <<roles>>'Viewer' <<if roles>>
skip_org_role_sync = true <<if noRoles>>`,
  },
  gitea: gitea("Gitea"),
  forgejo: gitea("Forgejo"),
  nextcloud: {
    title: "Nextcloud",
    run: false,
    notes:
      "Run it in Nextcloud's folder, as its user. It then keeps this app's groups as Sallyport gives them, and the group admin is its own administrators. Run the second command anew when the groups change. Whoever has the username of an account there signs in to that account. Without pretty addresses, its redirect and back-channel paths start with /index.php. If Sallyport has a private address, set allow_local_remote_servers.",
    redirects: ["/apps/user_oidc/code"],
    logouts: ["/"],
    backchannel: "/apps/user_oidc/backchannel-logout/sallyport",
    settings: `php occ app:install user_oidc
php occ user_oidc:provider sallyport \\
  --clientid=<<clientId>> \\
  --clientsecret=<<clientSecret>> \\
  --discoveryuri=<<issuer>>/.well-known/openid-configuration \\
  --mapping-groups=groups --group-provisioning=1 --group-whitelist-regex=<<groupPattern>> \\ <<if groups>>
  --scope="openid email profile groups" --unique-uid=0 \\
  --mapping-uid=preferred_username --mapping-display-name=name --send-id-token-hint=1`,
  },
  outline: {
    title: "Outline",
    run: false,
    notes:
      "Add it to Outline's environment. Leave OIDC_AUTH_URI and its kin unset: they turn discovery off, and PKCE with it.",
    redirects: ["/auth/oidc.callback"],
    logouts: [""],
    settings: `URL=<<origin>>
OIDC_ISSUER_URL=<<issuer>>
OIDC_CLIENT_ID=<<clientId>>
OIDC_CLIENT_SECRET=<<clientSecret>>
OIDC_DISPLAY_NAME=<<quotedSiteName>>
OIDC_USERNAME_CLAIM=preferred_username
OIDC_SCOPES="openid profile email"`,
  },
  immich: {
    title: "Immich",
    run: false,
    notes:
      "Merge it into the file that IMMICH_CONFIG_FILE names, or enter the values in its OAuth settings. It links present accounts by address. For administrators, add the claim admins:immich_role=admin. Leaving that group takes no rights away, unless everyone else has immich_role=user. Back-channel logout, and roles for present accounts, need a recent release.",
    redirects: ["/auth/login", "/user-settings", "app.immich:///oauth-callback"],
    backchannel: "/api/oauth/backchannel-logout",
    settings: `{
  "oauth": {
    "enabled": true,
    "issuerUrl": "<<issuer>>",
    "clientId": "<<clientId>>",
    "clientSecret": "<<clientSecret>>",
    "scope": "openid email profile",
    "signingAlgorithm": "RS256",
    "buttonText": <<quotedSiteName>>,
    "autoRegister": true
  }
}`,
  },
  proxmox: {
    title: "Proxmox VE",
    run: false,
    notes:
      "Run it on a node, and register the origin of each node that people open, with its port. Users are then USERNAME@sallyport, and groups NAME-sallyport. If this app has groups, each sign-in replaces those that a user was given by hand.",
    redirects: [""],
    settings: `pveum realm add sallyport --type openid \\
  --issuer-url <<issuer>> \\
  --client-id <<clientId>> \\
  --client-key <<clientSecret>> \\
  --groups-claim groups --groups-autocreate 1 --groups-overwrite 1 \\ <<if groups>>
  --scopes "email profile" --username-claim username --autocreate 1`,
  },
  "argo-cd": {
    title: "Argo CD",
    run: false,
    notes:
      "Merge each part into the object that it names. If this app has a group called admins, they become its administrators. Before version 3.3 it does not refresh, and asks for a sign-in every 10 minutes; 3.3 refreshes only while it is in use. For argocd login --sso, register a second app with the same rules, give its id as cliClientID, and from then on change both apps alike: <<twinApp>>",
    redirects: ["/auth/callback"],
    logouts: [""],
    settings: `apiVersion: v1
kind: ConfigMap
metadata: { name: argocd-cm, namespace: argocd }
data:
  url: <<origin>>
  oidc.config: |
    name: <<quotedSiteName>>
    issuer: <<issuer>>
    clientID: <<clientId>>
    clientSecret: $oidc.sallyport.clientSecret
    enablePKCEAuthentication: true <<if pkce>>
    refreshTokenThreshold: 2m
    requestedScopes: [openid, profile, email, groups]
    logoutURL: <<issuer>>/session/end?id_token_hint={{token}}&post_logout_redirect_uri={{logoutRedirectURL}}
---
apiVersion: v1
kind: Secret
metadata: { name: argocd-secret, namespace: argocd }
stringData:
  oidc.sallyport.clientSecret: "<<clientSecret>>"
--- <<if admins>>
apiVersion: v1 <<if admins>>
kind: ConfigMap <<if admins>>
metadata: { name: argocd-rbac-cm, namespace: argocd } <<if admins>>
data: <<if admins>>
  policy.sallyport.csv: g, admins, role:admin <<if admins>>`,
  },
  "oauth2-proxy": {
    title: "oauth2-proxy",
    run: true,
    notes: "Put it into its configuration file, and add your upstreams.",
    redirects: ["/oauth2/callback"],
    settings: `provider = "oidc"
provider_display_name = <<quotedSiteName>>
oidc_issuer_url = "<<issuer>>"
client_id = "<<clientId>>"
client_secret = "<<clientSecret>>"
redirect_url = "<<redirectUri>>"
scope = "openid profile email groups"
code_challenge_method = "S256"
insecure_oidc_skip_nonce = false
email_domains = ["*"]
cookie_secret = "<<random>>"
cookie_refresh = "5m"`,
  },
  mod_auth_openidc: {
    title: "Apache's mod_auth_openidc",
    run: true,
    notes:
      "Put it into the site's VirtualHost. The redirect URI must serve no content of its own. To admit one group only, write: Require claim groups:admins",
    redirects: ["/redirect_uri"],
    logouts: ["/"],
    backchannel: "/redirect_uri?logout=backchannel",
    settings: `OIDCProviderMetadataURL <<issuer>>/.well-known/openid-configuration
OIDCClientID <<clientId>>
OIDCClientSecret <<clientSecret>>
OIDCRedirectURI <<redirectUri>>
OIDCCryptoPassphrase <<random>>
OIDCScope "openid profile email groups"
OIDCPKCEMethod S256
OIDCRemoteUserClaim preferred_username
<Location />
  AuthType openid-connect
  Require valid-user
</Location>`,
  },
};
