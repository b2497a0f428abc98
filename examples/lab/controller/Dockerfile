# The controller's own image: askew's, with the files of this folder. Install here whatever else they need.
ARG ASKEW_IMAGE=askew-python
FROM ${ASKEW_IMAGE}
COPY --chown=10001 . /controller
