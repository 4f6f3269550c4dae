import type { Recipe } from "./recipe";

export const RADIUS_IS_OFF = "Nothing listens for RADIUS until RADIUS_PORT is set. Set it, and start Sallyport again.";

const PAM_SERVER = `# /etc/pam_radius_auth.conf, which only root may read
<<server>> <<clientSecret>> 10`;

export const RADIUS_RECIPES: Record<string, Recipe> = {
  pam_radius: {
    title: "pam_radius",
    run: true,
    notes:
      "For SSH. Install libpam-radius-auth, and make each person a local account under their username here. Check with sshd -t, and keep one session open until a new one works.",
    settings: `${PAM_SERVER}

# /etc/pam.d/sshd, in place of "@include common-auth"
auth required pam_radius_auth.so

# /etc/ssh/sshd_config.d/00-sallyport.conf, since sshd takes the first value that it reads. No key or local password then passes the code by.
UsePAM yes
KbdInteractiveAuthentication yes
AuthenticationMethods keyboard-interactive`,
  },
  openvpn: {
    title: "OpenVPN",
    run: false,
    notes:
      "Install libpam-radius-auth on the server. People type their password and code in one field, as password,123456.",
    settings: `${PAM_SERVER}

# /etc/pam.d/openvpn
auth required pam_radius_auth.so
account required pam_permit.so

# The server's configuration. The token keeps the hourly renegotiation from sending an old code, and lasts 12 hours.
plugin /usr/lib/openvpn/openvpn-plugin-auth-pam.so openvpn
auth-gen-token 43200

# Each client's
auth-user-pass
auth-nocache`,
  },
  pfsense: {
    title: "pfSense",
    run: false,
    notes:
      "Add it under System, User Manager, Authentication Servers. People type their password and code in one field, as password,123456. For a group to count, make one of the same name there.",
    settings: `Type: RADIUS
Protocol: PAP
Hostname or IP address: <<host>>
Shared Secret: <<clientSecret>>
Services offered: Authentication
Authentication port: <<port>>
Authentication Timeout: 10

For OpenVPN, in the server's Custom options, so that no renegotiation sends an old code:
auth-gen-token 43200`,
  },
  fortigate: {
    title: "FortiGate",
    run: false,
    notes:
      "Paste it into the CLI, and name the group in your VPN's policy. Where the VPN shows no challenge, as with IPsec, people type password,123456.",
    settings: `config user radius
    edit "sallyport"
        set server "<<host>>"
        set radius-port <<port>>
        set secret "<<clientSecret>>"
        set auth-type pap
    next
end
config user group
    edit "sallyport-users"
        set member "sallyport"
    next
end
config system global
    set remoteauthtimeout 60
end`,
  },
};
