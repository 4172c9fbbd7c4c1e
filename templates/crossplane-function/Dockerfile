# The image is the Crossplane package too: it serves the function, and holds /package.yaml.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0-noble-aot
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/runtime-deps:10.0-noble-chiseled

FROM $SDK_IMAGE AS program
WORKDIR /source
COPY . .
RUN dotnet publish src --output /program --disable-build-servers

FROM $RUNTIME_IMAGE
COPY --from=program /program/function-example /function
COPY package/crossplane.yaml /package.yaml
USER 2000:2000
EXPOSE 8080 9443
ENTRYPOINT ["/function"]
