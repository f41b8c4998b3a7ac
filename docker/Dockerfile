FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/reliefcert && /opt/reliefcert/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/reliefcert/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
COPY scripts/system-packages /usr/local/sbin/
RUN system-packages portal \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home reliefcert \
    && install --directory --owner reliefcert --mode 700 /data /backups
COPY --from=build /opt/reliefcert /opt/reliefcert
ENV PATH=/opt/reliefcert/bin:$PATH RELIEFCERT_HOME=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["reliefcert"]
CMD ["serve", "--host", "0.0.0.0"]
