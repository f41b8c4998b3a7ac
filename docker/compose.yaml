# Settings go in docker/.env; see docs/operation.md.
name: reliefcert

x-portal: &portal
  build: {context: .., dockerfile: docker/Dockerfile}
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    DATABASE_URL: postgres://reliefcert:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in docker/.env}@postgres/reliefcert
    REDIS_URL: redis://redis/0
    RELIEFCERT_URL: ${RELIEFCERT_URL:?Set RELIEFCERT_URL in docker/.env}
  volumes: ["home:/data", "backups:/backups"]
  depends_on:
    prepare: {condition: service_completed_successfully}

x-often: &often {interval: 5s, timeout: 5s, retries: 12}
x-seldom: &seldom {interval: 60s, timeout: 30s, start_period: 60s}

services:
  prepare:
    <<: *portal
    command: [prepare]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}

  web:
    <<: *portal
    command: [web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${PORT:-8000}:8000"]
    healthcheck:
      <<: *often
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]

  worker:
    <<: *portal
    command: [worker]
    deploy: {replicas: 2}
    healthcheck:
      <<: *seldom
      test: [CMD, reliefcert, check_heartbeat, worker]

  beat:
    <<: *portal
    command: [beat]
    healthcheck:
      <<: *seldom
      test: [CMD, reliefcert, check_heartbeat, scheduler]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: reliefcert
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in docker/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *often
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, reliefcert]

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      <<: *often
      test: [CMD, redis-cli, ping]

volumes:
  home:
  backups:
  database:
