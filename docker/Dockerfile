# From the repository's root: docker build -f docker/Dockerfile -t renewal .
FROM python:3.11-slim AS build
RUN python -m venv /opt/renewal
COPY . /source
RUN /opt/renewal/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim
COPY --from=build /opt/renewal /opt/renewal
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /data renewal \
    && install --directory --owner renewal --group renewal /data
USER 10001:10001
WORKDIR /data
ENV PATH=/opt/renewal/bin:$PATH
ENV PYTHONUNBUFFERED=1
ENV RENEWAL_DATABASE_URL=sqlite:////data/renewal.sqlite
ENV RENEWAL_HOST=0.0.0.0
ENV RENEWAL_PORT=8000
EXPOSE 8000
ENTRYPOINT ["renewal"]
CMD ["serve"]
