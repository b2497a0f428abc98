# askew's image with tc. It stays root, since tc needs that; the robot itself then drops to askew's user.
ARG ASKEW_IMAGE=askew-python
FROM ${ASKEW_IMAGE}
USER root
RUN apt-get update -qq \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends iproute2 \
    && apt-get clean && rm -rf /var/lib/apt/lists/*
