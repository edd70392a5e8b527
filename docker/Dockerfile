# From the project's root: docker build -f docker/Dockerfile -t partshot .

ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY .ci/packages .ci/packages.sh .ci/
RUN sh .ci/packages.sh install build
COPY . .
RUN make -j"$(nproc)" install DESTDIR=/out && strip /out/usr/local/bin/partshot

FROM ${BASE}
COPY .ci/packages .ci/packages.sh /tmp/list/
RUN sh /tmp/list/packages.sh install runtime \
    && apt-get clean && rm -rf /tmp/list /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin partshot \
    && install -d -o partshot -g partshot /data
COPY --from=build /out/usr/local/bin/partshot /usr/local/bin/
COPY LICENSE /usr/local/share/doc/partshot/

# The address is not loopback, so the daemon starts only with a token, --public or --open.
ENV PARTSHOT_LISTEN=0.0.0.0:8080 PARTSHOT_DATA=/data MESA_SHADER_CACHE_DIR=/tmp/shaders
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=3s --start-period=60s \
    CMD curl -fsS --noproxy '*' -o /dev/null "http://127.0.0.1:${PARTSHOT_LISTEN##*:}/health" || exit 1
ENTRYPOINT ["partshot"]
CMD ["serve"]
