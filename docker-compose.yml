# docker compose up --build --scale worker=4
# docker compose run --rm cli submit sweeps/paper-fig4.yaml --wait
# The live page is at http://127.0.0.1:8350/

x-program: &program
  image: sweepcluster:local
  environment:
    SWEEPCLUSTER_DB: Host=db;Username=sweepcluster;Database=postgres;Passfile=/login/pgpass
  depends_on:
    db: {condition: service_healthy}

services:
  # Makes a random password the first time, in a volume that only these services mount, and gives the data volume to postgres.
  login:
    image: ${POSTGRES_IMAGE:-postgres:17}
    user: root
    network_mode: none
    entrypoint: [bash, /scripts/prepare-volumes]
    volumes:
      - data:/data
      - login:/login
      - ./deploy/compose:/scripts:ro

  db:
    image: ${POSTGRES_IMAGE:-postgres:17}
    user: postgres
    entrypoint: [bash, /scripts/start-postgres]
    restart: unless-stopped
    stop_signal: SIGINT
    shm_size: 256m
    depends_on:
      login: {condition: service_completed_successfully}
    ports:
      - 127.0.0.1:${SWEEPCLUSTER_DB_PORT:-54320}:5432
    volumes:
      # Not at the image's own data path, which differs between PostgreSQL 17 and 18.
      - data:/data
      - login:/login:ro
      - ./deploy/compose:/scripts:ro
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sweepcluster, --dbname=postgres]
      interval: 2s
      retries: 60

  worker:
    <<: *program
    build: &build
      context: .
      dockerfile: deploy/Dockerfile
      args: [DOTNET_SDK_IMAGE, DOTNET_RUNTIME_IMAGE]
    command: [worker, --threads, "${SWEEPCLUSTER_THREADS:-1}"]
    restart: unless-stopped
    stop_grace_period: 30s
    volumes:
      - login:/login:ro

  # It has no login. It listens on all of the container's addresses so that Docker can forward to it, from loopback only.
  ui:
    <<: *program
    # Two builds at once under one tag can collide.
    image: sweepcluster-ui:local
    build: *build
    command: [ui, --listen, 0.0.0.0]
    restart: unless-stopped
    ports:
      - 127.0.0.1:${SWEEPCLUSTER_UI_PORT:-8350}:8350
    volumes:
      - login:/login:ro

  cli:
    <<: *program
    profiles: [cli]
    working_dir: /data
    volumes:
      - login:/login:ro
      - ./sweeps:/data/sweeps:ro

volumes:
  data:
  login:
