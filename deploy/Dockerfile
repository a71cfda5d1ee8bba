# From the repository's root: docker build -f deploy/Dockerfile -t carryover:0.1.0 .
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY Directory.Build.props Directory.Packages.props global.json .editorconfig README.md ./
COPY examples examples
COPY src src
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    dotnet publish src/Carryover.Cli --arch $TARGETARCH --no-self-contained -p:PublishReadyToRun=true --output /app

# Ubuntu, not Alpine: OR-Tools needs glibc and libstdc++.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
COPY --from=build /app /app
# The base image's port would compete with --listen.
ENV PATH=/app:$PATH CARRYOVER_HOME=/tmp/carryover ASPNETCORE_HTTP_PORTS=
# The base image's app user, by number so that Kubernetes can tell it is not root.
USER 1654:1654
WORKDIR /tmp
EXPOSE 8080 11111 30000
ENTRYPOINT ["carryover"]
CMD ["--help"]
