# The API, two workers and PostgreSQL. The first start needs a key: see docs/operation.md.
name: renewal

x-renewal: &renewal
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true # collects the solvers of a job that was killed
  restart: unless-stopped
  stop_grace_period: 30s # a worker gives its jobs back before it ends
  environment:
    RENEWAL_DATABASE_URL: postgresql://renewal@database/renewal
    PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose a password for the database}
  depends_on:
    database:
      condition: service_healthy

services:
  api:
    <<: *renewal
    command: [serve, --no-worker]
    ports:
      - "${RENEWAL_PUBLISH:-127.0.0.1:8000}:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - |
          import http.client, os, sys
          connection = http.client.HTTPConnection("127.0.0.1", int(os.environ["RENEWAL_PORT"]))
          connection.request("GET", "/health")
          sys.exit(connection.getresponse().status != 200)
      start_period: 60s

  worker:
    <<: *renewal
    command: [worker]
    deploy:
      replicas: 2

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: renewal
      POSTGRES_PASSWORD: *password
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, renewal]
      interval: 5s
      start_period: 60s

volumes:
  database:
