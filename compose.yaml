# docs/deployment.md explains each line, and the settings that can be added.
services:
  lexgp:
    image: lexgp
    build: .
    restart: unless-stopped
    ports:
      - "127.0.0.1:8501:8501"
    volumes:
      - store:/var/lib/lexgp

volumes:
  store:
