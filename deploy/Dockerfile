# From the repository's root: docker build -f deploy/Dockerfile -t sweepcluster .
ARG DOTNET_SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0
ARG DOTNET_RUNTIME_IMAGE=mcr.microsoft.com/dotnet/aspnet:10.0

FROM ${DOTNET_SDK_IMAGE} AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig ./
COPY src src
RUN dotnet publish src/SweepCluster.Cli --configuration Release --output /app \
    -p:RestoreLockedMode=true -p:UseAppHost=false -p:RunAnalyzers=false

FROM ${DOTNET_RUNTIME_IMAGE}
COPY --from=build /app /app
# The app account of the .NET images, by number so that Kubernetes can tell that it is not root.
USER 1654
ENTRYPOINT ["dotnet", "/app/sweepcluster.dll"]
CMD ["worker"]
