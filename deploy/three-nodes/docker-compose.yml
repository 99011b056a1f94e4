# Written by `railstitch compose`. Put your changes in docker-compose.override.yml.
#
#   docker compose up --detach
#   docker compose run --rm chief plan
#   docker compose run --rm desk-t1 plan
#
# The console is at https://127.0.0.1:7407. The password of chief is:
#
#   docker compose run --rm --entrypoint cat chief /identity/password.txt

x-container: &container
  image: railstitch
  pull_policy: never
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: json-file, options: {max-size: 20m, max-file: "3"}}

x-server: &server
  <<: *container
  restart: unless-stopped
  # The name of a container that is down is then not looked up outside, which can take seconds.
  dns: 127.0.0.1
  depends_on:
    certificates: {condition: service_completed_successfully}

# `up` leaves these out. They are for `run`.
x-tool: &tool
  <<: *container
  profiles: [tools]
  dns: 127.0.0.1
  networks: [desks]

x-health: &health
  interval: 15s
  timeout: 10s
  retries: 2
  start_period: 2m

x-access: &access
  RAILSTITCH_IDENTITY: /identity
  RAILSTITCH_NATS: tls://nats-1:4222,tls://nats-2:4222,tls://nats-3:4222
  RAILSTITCH_REPLICAS: "3"

x-service: &service
  <<: *server
  networks: [backbone, desks]
  healthcheck:
    <<: *health
    test: [CMD, railstitch, health]
  environment:
    <<: *access
    RAILSTITCH_LIVE: "1"
    RAILSTITCH_CLOCK: reports
    RAILSTITCH_LISTEN: 0.0.0.0:7400
    RAILSTITCH_METRICS: 0.0.0.0:9400
    # These come from your environment, or from a .env file beside this one.
    RAILSTITCH_FREEZE:
    RAILSTITCH_HORIZON:
    RAILSTITCH_STEADINESS:
    RAILSTITCH_REFINE:
    RAILSTITCH_KEEP_DAYS:
    RAILSTITCH_KEEP_PLANS:
    RAILSTITCH_MAX_RATE:
    RAILSTITCH_MAX_STREAMS:

services:
  # Makes the certificates that are missing, and ends. It is root only to hand over new volumes.
  certificates:
    <<: *container
    build: {context: "../..", dockerfile: deploy/Dockerfile}
    user: root
    cap_add: [CHOWN, DAC_OVERRIDE, SETGID, SETUID]
    network_mode: none
    entrypoint: [make-certificates]
    command:
      - "--nats-nodes=3"
      - "--host=nats-1=nats-1"
      - "--host=nats-2=nats-2"
      - "--host=nats-3=nats-3"
      - "--host=orchestrator=orchestrator"
      - "--host=standby=standby"
      - "--host=console=console"
      - "--host=areas/T1=area-t1"
      - "--host=areas/T2=area-t2"
      - "--host=areas/T3=area-t3"
      - "--host=areas/T4=area-t4"
      - "--host=areas/T5=area-t5"
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo", target: "/corridor", read_only: true}
      - "authority:/identities"
      - "identity-nats-1:/identities/nats-1"
      - "identity-nats-2:/identities/nats-2"
      - "identity-nats-3:/identities/nats-3"
      - "identity-orchestrator:/identities/orchestrator"
      - "identity-standby:/identities/standby"
      - "identity-console:/identities/console"
      - "identity-area-t1:/identities/areas/T1"
      - "identity-area-t2:/identities/areas/T2"
      - "identity-area-t3:/identities/areas/T3"
      - "identity-area-t4:/identities/areas/T4"
      - "identity-area-t5:/identities/areas/T5"
      - "identity-chief:/identities/people/chief"
      - "identity-desk-t1:/identities/people/desk-T1"
      - "identity-desk-t2:/identities/people/desk-T2"
      - "identity-desk-t3:/identities/people/desk-T3"
      - "identity-desk-t4:/identities/people/desk-T4"
      - "identity-desk-t5:/identities/people/desk-T5"
      - "identity-store:/identities/backup"

  nats-1:
    <<: *server
    # nats.conf looks for its certificates, and keeps its data, in the working directory.
    entrypoint: [sh, -c, "ln -sf /identity/* . && exec nats-server --config nats.conf"]
    working_dir: /data
    networks: [backbone]
    volumes: ["identity-nats-1:/identity:ro", "data-nats-1:/data"]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8222/healthz', timeout=3)"]

  nats-2:
    <<: *server
    # nats.conf looks for its certificates, and keeps its data, in the working directory.
    entrypoint: [sh, -c, "ln -sf /identity/* . && exec nats-server --config nats.conf"]
    working_dir: /data
    networks: [backbone]
    volumes: ["identity-nats-2:/identity:ro", "data-nats-2:/data"]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8222/healthz', timeout=3)"]

  nats-3:
    <<: *server
    # nats.conf looks for its certificates, and keeps its data, in the working directory.
    entrypoint: [sh, -c, "ln -sf /identity/* . && exec nats-server --config nats.conf"]
    working_dir: /data
    networks: [backbone]
    volumes: ["identity-nats-3:/identity:ro", "data-nats-3:/data"]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8222/healthz', timeout=3)"]

  area-t1:
    <<: *service
    command: ["serve", "territory", "/corridor/T1"]
    ports: ["127.0.0.1:7401:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/T1", target: "/corridor/T1", read_only: true}
      - "identity-area-t1:/identity:ro"

  area-t2:
    <<: *service
    command: ["serve", "terminal", "/corridor/T2"]
    ports: ["127.0.0.1:7402:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/T2", target: "/corridor/T2", read_only: true}
      - "identity-area-t2:/identity:ro"

  area-t3:
    <<: *service
    command: ["serve", "territory", "/corridor/T3"]
    ports: ["127.0.0.1:7403:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/T3", target: "/corridor/T3", read_only: true}
      - "identity-area-t3:/identity:ro"

  area-t4:
    <<: *service
    command: ["serve", "terminal", "/corridor/T4"]
    ports: ["127.0.0.1:7404:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/T4", target: "/corridor/T4", read_only: true}
      - "identity-area-t4:/identity:ro"

  area-t5:
    <<: *service
    command: ["serve", "territory", "/corridor/T5"]
    ports: ["127.0.0.1:7405:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/T5", target: "/corridor/T5", read_only: true}
      - "identity-area-t5:/identity:ro"

  orchestrator:
    <<: *service
    command: ["serve", "orchestrator", "/corridor", "--advertise=orchestrator:7400"]
    ports: ["127.0.0.1:7400:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/corridor.toml", target: "/corridor/corridor.toml", read_only: true}
      - {type: bind, source: "../../services/railstitch/examples/demo/boundaries.csv", target: "/corridor/boundaries.csv", read_only: true}
      - {type: bind, source: "../../services/railstitch/examples/demo/classes.csv", target: "/corridor/classes.csv", read_only: true}
      - "identity-orchestrator:/identity:ro"

  standby:
    <<: *service
    command: ["serve", "orchestrator", "/corridor", "--advertise=standby:7400"]
    ports: ["127.0.0.1:7406:7400"]
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo/corridor.toml", target: "/corridor/corridor.toml", read_only: true}
      - {type: bind, source: "../../services/railstitch/examples/demo/boundaries.csv", target: "/corridor/boundaries.csv", read_only: true}
      - {type: bind, source: "../../services/railstitch/examples/demo/classes.csv", target: "/corridor/classes.csv", read_only: true}
      - "identity-standby:/identity:ro"

  console:
    <<: *server
    networks: [desks]
    command:
      - "serve"
      - "console"
      - "/corridor"
      - "--server=orchestrator:7400"
      - "--server=standby:7400"
      - "--desk=T1=area-t1:7400"
      - "--desk=T2=area-t2:7400"
      - "--desk=T3=area-t3:7400"
      - "--desk=T4=area-t4:7400"
      - "--desk=T5=area-t5:7400"
    ports: ["127.0.0.1:7407:7400"]
    healthcheck:
      <<: *health
      test: [CMD, railstitch, health, "https://127.0.0.1:7400"]
    environment:
      RAILSTITCH_IDENTITY: /identity
      RAILSTITCH_LISTEN: 0.0.0.0:7400
      RAILSTITCH_METRICS: 0.0.0.0:9400
      RAILSTITCH_SESSION_HOURS:
      RAILSTITCH_MAX_RATE:
      RAILSTITCH_MAX_STREAMS:
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo", target: "/corridor", read_only: true}
      - "identity-console:/identity:ro"

  chief:
    <<: *tool
    entrypoint: [railstitch, chief]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "orchestrator:7400,standby:7400"}
    volumes: ["identity-chief:/identity:ro"]

  desk-t1:
    <<: *tool
    entrypoint: [railstitch, desk]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "area-t1:7400"}
    volumes: ["identity-desk-t1:/identity:ro"]

  desk-t2:
    <<: *tool
    entrypoint: [railstitch, desk]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "area-t2:7400"}
    volumes: ["identity-desk-t2:/identity:ro"]

  desk-t3:
    <<: *tool
    entrypoint: [railstitch, desk]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "area-t3:7400"}
    volumes: ["identity-desk-t3:/identity:ro"]

  desk-t4:
    <<: *tool
    entrypoint: [railstitch, desk]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "area-t4:7400"}
    volumes: ["identity-desk-t4:/identity:ro"]

  desk-t5:
    <<: *tool
    entrypoint: [railstitch, desk]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "area-t5:7400"}
    volumes: ["identity-desk-t5:/identity:ro"]

  replay:
    <<: *tool
    entrypoint: [railstitch, replay, /corridor]
    environment: {RAILSTITCH_IDENTITY: /identity, RAILSTITCH_SERVER: "orchestrator:7400,standby:7400"}
    volumes:
      - {type: bind, source: "../../services/railstitch/examples/demo", target: "/corridor", read_only: true}
      - "identity-chief:/identity:ro"

  store:
    <<: *tool
    networks: [backbone]
    environment: *access
    volumes: ["identity-store:/identity:ro", "backups:/work"]

networks:
  # NATS and its clients.
  backbone: {internal: true}
  # gRPC calls, the console and metrics.
  desks: {}

volumes:
  authority: {}
  identity-nats-1: {}
  identity-nats-2: {}
  identity-nats-3: {}
  identity-orchestrator: {}
  identity-standby: {}
  identity-console: {}
  identity-area-t1: {}
  identity-area-t2: {}
  identity-area-t3: {}
  identity-area-t4: {}
  identity-area-t5: {}
  identity-chief: {}
  identity-desk-t1: {}
  identity-desk-t2: {}
  identity-desk-t3: {}
  identity-desk-t4: {}
  identity-desk-t5: {}
  identity-store: {}
  data-nats-1: {}
  data-nats-2: {}
  data-nats-3: {}
  backups: {}
