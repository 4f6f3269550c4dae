import { TOKEN_PREFIX } from "../personal-tokens";
import type { Recipe } from "./recipe";

const IDENTITY = ["User", "Email", "Name", "Groups"];

/** In HTTP Basic, a token's prefix reads in one of three ways, by the length of the name before it. */
const IN_BASE64 = ["", "x", "xx"].map((name) => btoa(`${name}:${TOKEN_PREFIX}`).slice(4, 20));
/** An Authorization header that holds a service account's key or a personal token. */
const OURS = ["^Bearer +sp_[0-9a-f]+$", TOKEN_PREFIX, ...IN_BASE64].join("|");
const CORS = ["Allow-Origin", "Allow-Credentials", "Allow-Methods", "Allow-Headers", "Max-Age"];

export const PROXY_RECIPES: Record<string, Recipe> = {
  nginx: {
    title: "nginx",
    run: true,
    notes:
      "Save it among your sites, check the paths of any certificate, and reload nginx. Make sure that only nginx can reach the app.",
    settings: `upstream <<label>> {
  server <<sallyport>>;
  keepalive 16;
}

server {
  listen <<port>> ssl; <<if https>>
  listen <<port>>; <<if http>>
  server_name <<hostname>>;
  ssl_certificate <<certificate>>; <<if https>>
  ssl_certificate_key <<certificateKey>>; <<if https>>

  # The largest upload. nginx's own limit is 1 MB.
  client_max_body_size 1g;
  # Room for the cookies of apps on sibling hosts.
  large_client_header_buffers 4 48k;

  # These hold for every location that you add, unless it has a proxy_set_header of its own.
  auth_request /.sallyport/status;
  auth_request_set $sallyport_user $upstream_http_remote_user;
  auth_request_set $sallyport_email $upstream_http_remote_email;
  auth_request_set $sallyport_name $upstream_http_remote_name;
  auth_request_set $sallyport_groups $upstream_http_remote_groups;
  error_page 401 = @sallyport;
  proxy_intercept_errors off;
  proxy_set_header Remote-User $sallyport_user;
  proxy_set_header Remote-Email $sallyport_email;
  proxy_set_header Remote-Name $sallyport_name;
  proxy_set_header Remote-Groups $sallyport_groups;
  proxy_set_header Remote_User "";
  proxy_set_header Remote_Email "";
  proxy_set_header Remote_Name "";
  proxy_set_header Remote_Groups "";
  proxy_set_header Host $http_host;
  proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
  proxy_set_header X-Forwarded-Proto $scheme;
  proxy_http_version 1.1;
  proxy_buffer_size 16k;
  proxy_buffers 8 16k;

  # Only to a WebSocket: through an upgrade to HTTP/2, further requests would reach the app unchecked.
  set $sallyport_upgrade "";
  set $sallyport_connection "";
  if ($http_upgrade ~* "^websocket$") {
    set $sallyport_upgrade websocket;
    set $sallyport_connection upgrade;
  }
  proxy_set_header Upgrade $sallyport_upgrade;
  proxy_set_header Connection $sallyport_connection;

  # The app is not given a service account's key, or a personal token.
  set $sallyport_authorization $http_authorization;
  if ($http_authorization ~* "${OURS}") {
    set $sallyport_authorization "";
  }
  proxy_set_header Authorization $sallyport_authorization;

  location / {
    proxy_pass http://<<upstream>>;
  }

  # Anyone can send a CORS preflight, and some apps answer one as they would a GET. So only its CORS headers come back.
  set $sallyport_preflight "$request_method $http_access_control_request_method";
  if ($sallyport_preflight ~ "^OPTIONS .") {
    rewrite ^(?!/\\.sallyport/) /.sallyport/preflight last;
  }
  location = /.sallyport/preflight {
    internal;
    try_files /.sallyport/none @sallyport_preflight;
  }
  location @sallyport_preflight {
    auth_request /.sallyport/ask-app;
${CORS.map(passOnFromApp).join("\n")}
    try_files /.sallyport/none =204;
  }
  location = /.sallyport/ask-app {
    internal;
    proxy_method OPTIONS;
    proxy_set_body "";
    proxy_pass http://<<upstream>>$request_uri;
  }

  location ^~ /.sallyport/ {
    return 401;
  }

  location = /.sallyport/status {
    internal;
    client_max_body_size 0;
    proxy_pass http://<<label>><<statusPath>>;
${askingSallyport()}
  }

  location @sallyport {
    auth_request off;
    rewrite ^ <<explainPath>>? break;
    proxy_pass http://<<label>>;
    proxy_method GET;
${askingSallyport()}
  }
}`,
  },
  caddy: {
    title: "Caddy",
    run: true,
    notes: "Add it to your Caddyfile, and reload Caddy. Make sure that only Caddy can reach the app.",
    settings: `<<origin>> {
	route {
		request_header -Remote-*
		request_header -Remote_*
		request_header -Remote.*
		forward_auth <<sallyport>> {
			uri <<checkPath>>?
			header_up -Upgrade
			header_up -Connection
			copy_headers Remote-User Remote-Email Remote-Name Remote-Groups
		}
		# The app is not given a service account's key, or a personal token.
		@sallyport_key header_regexp Authorization "(?i)${OURS}"
		request_header @sallyport_key -Authorization
		# Only to a WebSocket: through an upgrade to HTTP/2, further requests would reach the app unchecked.
		@sallyport_no_socket not header_regexp Upgrade "(?i)^websocket$"
		request_header @sallyport_no_socket -Upgrade
		# Of several such headers, one alone is left.
		@sallyport_socket header Upgrade *
		request_header @sallyport_socket Upgrade websocket
		# Anyone can send a CORS preflight, and some apps answer one as they would a GET. So only its CORS headers come back.
		@sallyport_preflight {
			method OPTIONS
			header Access-Control-Request-Method *
		}
		request_body @sallyport_preflight {
			max_size 1
		}
		reverse_proxy @sallyport_preflight <<upstream>> {
			handle_response {
				copy_response_headers {
					include ${CORS.map((name) => `Access-Control-${name}`).join(" ")}
				}
				respond 204
			}
		}
		reverse_proxy <<upstream>> {
			# Set again, since a request can have headers dropped by naming them in Connection.
${IDENTITY.map((name) => `\t\t\theader_up Remote-${name} {http.request.header.Remote-${name}}`).join("\n")}
		}
	}
}`,
  },
  traefik: {
    title: "Traefik",
    run: true,
    notes:
      "Save it for the file provider of Traefik 3.7 or later, and name your entry point and certificate resolver in its routers. Make sure that only Traefik can reach the app.",
    settings: `http:
  routers:
    # A service account's key or a personal token is not passed on to the app. An upgrade is passed on
    # only to a WebSocket: through one to HTTP/2, further requests would reach the app unchecked.
${[traefikRouter(false, false), traefikRouter(true, false), traefikRouter(false, true), traefikRouter(true, true)].join("\n")}
    # Anyone can send a CORS preflight, and some apps answer one as they would a GET. So an answer with a page in it fails.
    <<label>>-preflight:
      rule: Host(\`<<hostname>>\`) && Method(\`OPTIONS\`) && HeaderRegexp(\`Access-Control-Request-Method\`, \`.*\`)
      priority: 10000
      middlewares: [<<label>>-strip, <<label>>-check, <<label>>-no-key, <<label>>-no-upgrade, <<label>>-no-body]
      service: <<label>>
      tls: {} <<if https>>
  middlewares:
    <<label>>-no-body:
      buffering:
        maxRequestBodyBytes: 1
        maxResponseBodyBytes: 16
    <<label>>-strip:
      headers:
        customRequestHeaders:
${["-", "_", "."].flatMap((mark) => IDENTITY.map((name) => `          Remote${mark}${name}: ""`)).join("\n")}
    <<label>>-check:
      forwardAuth:
        address: http://<<sallyport>><<checkPath>>
        trustForwardHeader: false
        maxResponseBodySize: 65536
        authResponseHeaders: [Remote-User, Remote-Email, Remote-Name, Remote-Groups]
    <<label>>-no-key:
      headers:
        customRequestHeaders:
          Authorization: ""
    <<label>>-no-upgrade:
      headers:
        customRequestHeaders:
          Upgrade: ""
    <<label>>-socket:
      headers:
        customRequestHeaders:
          Upgrade: websocket
  services:
    <<label>>:
      loadBalancer:
        servers:
          - url: http://<<upstream>>`,
  },
};

/** Traefik takes the longest rule that fits. */
function traefikRouter(withKey: boolean, toSocket: boolean): string {
  const rule = [
    "Host(`<<hostname>>`)",
    withKey && `HeaderRegexp(\`Authorization\`, \`(?i)${OURS}\`)`,
    toSocket && "HeaderRegexp(`Upgrade`, `(?i)^websocket$`)",
  ];
  const middlewares = ["strip", "check", ...(withKey ? ["no-key"] : []), toSocket ? "socket" : "no-upgrade"];
  return `    <<label>>${withKey ? "-keys" : ""}${toSocket ? "-socket" : ""}:
      rule: ${rule.filter(Boolean).join(" && ")}
      middlewares: [${middlewares.map((name) => `<<label>>-${name}`).join(", ")}]
      service: <<label>>
      tls: {} <<if https>>`;
}

function passOnFromApp(header: string): string {
  const name = header.toLowerCase().replaceAll("-", "_");
  return `    auth_request_set $sallyport_${name} $upstream_http_access_control_${name};
    add_header Access-Control-${header} $sallyport_${name};`;
}

function askingSallyport(): string {
  return `    proxy_pass_request_body off;
    proxy_set_header Content-Length "";
    proxy_set_header Connection "";
    proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
    proxy_set_header X-Forwarded-Host $http_host;
    proxy_set_header X-Forwarded-Method $request_method;
    proxy_set_header Access-Control-Request-Method $http_access_control_request_method;
    proxy_set_header X-Forwarded-Uri $request_uri;`;
}
