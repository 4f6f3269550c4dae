# Sallyport with a PostgreSQL and a Redis of its own. Put POSTGRES_PASSWORD and your settings into .env first.
services:
  sallyport:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:3000:3000"
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      DATA_DIR: /data
      DATABASE_URL: postgres://sallyport@postgres:5432/sallyport
      # Apart from the address, so that it needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      REDIS_URL: redis://redis:6379
    volumes:
      # Holds the encryption keys. Keep a copy of them.
      - data:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: sallyport
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "sallyport"]
      interval: 5s
      retries: 20

  redis:
    image: redis:8
    restart: unless-stopped
    # It holds only the last two minutes' counts.
    command: ["redis-server", "--save", ""]

volumes:
  data:
  postgres:
