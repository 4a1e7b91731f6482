# Any image with Python 3.11 or later, as python3, and its venv module.
ARG BASE_IMAGE=python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
# With no package index: put the wheels in wheels/, and pass --build-arg PIP_NO_INDEX=1.
ARG PIP_NO_INDEX=0
WORKDIR /source
COPY requirements.txt wheel[s]/ ./
RUN python3 -m venv /opt/lexgp \
    && /opt/lexgp/bin/pip install --no-cache-dir --find-links . -r requirements.txt
COPY . .
RUN /opt/lexgp/bin/pip install --no-cache-dir --find-links . --no-deps .

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --create-home lexgp && install -d -o lexgp -g lexgp /var/lib/lexgp
COPY --from=build /opt/lexgp /opt/lexgp
ENV PATH=/opt/lexgp/bin:$PATH \
    LEXGP_HOME=/var/lib/lexgp \
    LEXGP_HOST=0.0.0.0 \
    LEXGP_PORT=8501
USER 10001
WORKDIR /home/lexgp
VOLUME /var/lib/lexgp
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s CMD ["python3", "-c", "\
import http.client, os, sys; \
base = os.environ.get('STREAMLIT_SERVER_BASE_URL_PATH', '').strip('/'); \
server = http.client.HTTPConnection('127.0.0.1', int(os.environ['LEXGP_PORT'])); \
server.request('GET', f'/{base}/_stcore/health'.replace('//', '/')); \
sys.exit(server.getresponse().status != 200)"]
CMD ["lexgp", "serve"]
