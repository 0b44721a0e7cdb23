# Any Debian image with Python 3.11 or later and its venv module will do.
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
# For a closed network, these point pip at a mirror or at a folder of wheels.
ARG PIP_INDEX_URL
ARG PIP_NO_INDEX
ARG PIP_FIND_LINKS
RUN apt-get update && apt-get install --yes --no-install-recommends binutils
COPY . /source
RUN python3 -m venv /opt/srgm \
    && /opt/srgm/bin/pip install --no-cache-dir --no-compile --constraint /source/constraints.txt "/source[library]" \
    && /opt/srgm/bin/pip uninstall --yes pip setuptools \
    && /opt/srgm/bin/python /source/scripts/slim.py

FROM ${BASE}
# The package brings its own Latin, Greek and Cyrillic fonts. This adds Chinese, Japanese and Korean.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-wqy-microhei \
    && apt-get clean \
    && rm -r /var/lib/apt/lists/* \
    && install --directory --owner 10001 --group 10001 --mode 770 /library
COPY --from=build /opt/srgm /opt/srgm

# Only /tmp, and /library if asked, are written to. The arrays are small, so more BLAS threads would only contend.
# The allocator gives large blocks back, so that big uploads stay well within 1 GiB, and keeps those of a usual answer.
ENV PATH=/opt/srgm/bin:$PATH \
    HOME=/tmp \
    OPENBLAS_NUM_THREADS=1 \
    MALLOC_ARENA_MAX=2 \
    MALLOC_MMAP_THRESHOLD_=4194304 \
    MALLOC_TRIM_THRESHOLD_=16777216 \
    SRGM_HOST=0.0.0.0 \
    SRGM_PORT=8050 \
    SRGM_NO_BROWSER=1
USER 10001:10001
EXPOSE 8050
HEALTHCHECK --interval=15s --timeout=10s --start-period=20s \
    CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['SRGM_PORT'])); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["srgm"]
CMD ["serve"]
