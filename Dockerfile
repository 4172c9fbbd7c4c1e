# Every target is a Crossplane package: function-compose, provider-dynadot, configuration-compose and
# configuration-compose-namespaced. scripts/build-packages.sh builds them all.

# A Debian or Ubuntu image with the .NET SDK.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0-noble
# glibc no older than the SDK image's, OpenSSL and CA certificates. No shell is needed.
ARG RUNTIME_IMAGE=mcr.microsoft.com/dotnet/runtime-deps:10.0-noble-chiseled
# Older releases of buildah need these declared, and named in every FROM.
ARG BUILDPLATFORM
ARG TARGETPLATFORM

# Cross-compiles, because the compiler does not run reliably under emulation.
FROM --platform=$BUILDPLATFORM $SDK_IMAGE AS programs
ARG TARGETARCH
RUN case "$TARGETARCH" in \
      "$(dpkg --print-architecture)") toolchain=build-essential ;; \
      *) toolchain="crossbuild-essential-$TARGETARCH" ;; \
    esac \
 && apt-get update \
 && apt-get install --yes --no-install-recommends clang llvm "$toolchain" \
 && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json ./
COPY proto proto
COPY src src
RUN for project in Function Provider; do \
      dotnet publish "src/Crossplane.Fn.$project" --arch "$TARGETARCH" --output /programs --disable-build-servers || exit; \
    done

FROM --platform=$BUILDPLATFORM $SDK_IMAGE AS contents
WORKDIR /source
COPY crossplane.yaml scripts/package-contents.sh ./
COPY package package
RUN umask 022 \
 && for name in function-compose provider-dynadot configuration-compose configuration-compose-namespaced; do \
      sh package-contents.sh "$name" >"/$name.yaml" || exit; \
    done

FROM --platform=$TARGETPLATFORM scratch AS configuration-compose
COPY --from=contents /configuration-compose.yaml /package.yaml

FROM --platform=$TARGETPLATFORM scratch AS configuration-compose-namespaced
COPY --from=contents /configuration-compose-namespaced.yaml /package.yaml

# User 2000 has no account, and .NET looks for certificate stores under HOME. It writes nothing there.
FROM --platform=$TARGETPLATFORM $RUNTIME_IMAGE AS provider-dynadot
COPY --from=programs /programs/provider-dynadot /provider-dynadot
COPY --from=contents /provider-dynadot.yaml /package.yaml
USER 2000:2000
ENV HOME=/
EXPOSE 8080
ENTRYPOINT ["/provider-dynadot"]

FROM --platform=$TARGETPLATFORM $RUNTIME_IMAGE AS function-compose
COPY --from=programs /programs/function-compose /function-compose
COPY --from=contents /function-compose.yaml /package.yaml
USER 2000:2000
ENV HOME=/
EXPOSE 8080 9443
ENTRYPOINT ["/function-compose"]
