# Three replicas on one data volume, behind nginx. From the project's root:
#   PARTSHOT_TOKEN=... docker compose -f docker/compose.yaml up --build

x-confined: &confined
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-replica: &replica
  <<: *confined
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    PARTSHOT_TOKEN: ${PARTSHOT_TOKEN:?set PARTSHOT_TOKEN to the bearer token that clients will send}
    PARTSHOT_DEMO: "1"
  volumes: ["scenes:/data"]
  stop_grace_period: 30s # over --drain-timeout

services:
  partshot-1: *replica
  partshot-2: *replica
  partshot-3: *replica

  proxy:
    <<: *confined
    image: nginxinc/nginx-unprivileged:stable
    volumes: ["./nginx.conf:/etc/nginx/nginx.conf:ro"]
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      partshot-1: {condition: service_healthy}
      partshot-2: {condition: service_healthy}
      partshot-3: {condition: service_healthy}

volumes:
  scenes:
