# Adds sign-in to compose.yaml, for the users in users.txt:
#   SRGM_UID=$(id -u) docker compose -f compose.yaml -f deploy/sign-in.yaml up --build --detach
services:
  dashboard:
    # Compose mounts the file with its owner and mode, so only its owner can read one of mode 0600.
    user: "${SRGM_UID:-10001}:10001"
    environment:
      - SRGM_USERS=/run/secrets/users
    secrets: [users]

secrets:
  users:
    file: users.txt
