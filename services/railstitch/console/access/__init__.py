"""Who may use the console: TLS, logins, sessions, and keeping other sites out."""
