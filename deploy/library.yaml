# Adds the team's library, in PostgreSQL, to compose.yaml. It needs sign-in, and SRGM_DATABASE_PASSWORD to be set:
#   docker compose -f compose.yaml -f deploy/sign-in.yaml -f deploy/library.yaml up --build --detach
services:
  dashboard:
    environment:
      - SRGM_LIBRARY=postgresql://srgm@database/srgm
      - PGPASSWORD=${SRGM_DATABASE_PASSWORD:?choose a password for the database}
      - SRGM_MAX_LIBRARY_MB
      - SRGM_READ_ONLY
      - SRGM_WRITERS
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17-alpine
    restart: unless-stopped
    security_opt: ["no-new-privileges:true"]
    environment:
      - POSTGRES_USER=srgm
      - POSTGRES_PASSWORD=${SRGM_DATABASE_PASSWORD:?choose a password for the database}
    volumes:
      - library:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=srgm]
      interval: 5s
      retries: 12

volumes:
  library:
