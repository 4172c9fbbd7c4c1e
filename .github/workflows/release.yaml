name: Release

on:
  push:
    tags: ["v*.*.*"]

permissions:
  contents: read

env:
  ContinuousIntegrationBuild: true

jobs:
  test:
    uses: ./.github/workflows/ci.yaml

  # A native program is built on its own platform. The older Ubuntu lets it run on systems with an older glibc.
  tool:
    needs: test
    strategy:
      matrix:
        include:
          - {platform: linux-x64, runner: ubuntu-22.04}
          - {platform: linux-arm64, runner: ubuntu-22.04-arm}
          - {platform: osx-arm64, runner: macos-15}
          - {platform: win-x64, runner: windows-2025}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: scripts/pack.sh native
      - name: Try the program
        run: artifacts/binaries/openova-compose-* render examples/quickstart
      - uses: actions/upload-artifact@v4
        with:
          name: tool-${{ matrix.platform }}
          path: |
            artifacts/nuget
            artifacts/binaries

  release:
    needs: tool
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: write
      packages: write
      # For keyless signing.
      id-token: write
    env:
      REPOSITORY: ghcr.io/openova-io
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: sigstore/cosign-installer@v3
      - uses: anchore/sbom-action/download-syft@v0
      - uses: fluxcd/flux2/action@v2.6.4
      - uses: docker/login-action@v3
        with:
          registry: ghcr.io
          username: ${{ github.actor }}
          password: ${{ github.token }}

      - name: Check that the tag is the version
        run: |
          if ! grep -qF "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props; then
            echo "::error::The tag $GITHUB_REF_NAME is not the version in Directory.Build.props."
            exit 1
          fi

      - uses: actions/download-artifact@v4
        with: {pattern: tool-*, path: artifacts, merge-multiple: true}

      - name: Pack the library, the template and the rest of the tool
        run: |
          scripts/pack.sh rest linux-x64 linux-arm64 osx-arm64 win-x64
          (cd artifacts/binaries && sha256sum openova-compose-* >SHA256SUMS)

      - name: Build and push the packages
        run: scripts/build-packages.sh --push "$REPOSITORY"

      - name: Push the Blueprint
        run: |
          flux push artifact "oci://$REPOSITORY/bp-crossplane-fn:${GITHUB_REF_NAME#v}" --path package \
            --source "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --revision "$GITHUB_REF_NAME@sha1:$GITHUB_SHA" --output json |
            jq --raw-output '"\(.repository)@\(.digest)"' >>artifacts/packages/images.txt
        shell: bash

      # A native program does not list its libraries, so the SBOM joins the image's files and the build's dependency list.
      - name: Write the SBOMs
        run: |
          mkdir -p artifacts/sbom
          for program in Function:function-compose Provider:provider-dynadot; do
            name=${program#*:}
            contents=$RUNNER_TEMP/$name
            container=$(buildah from "localhost/$name:$GITHUB_REF_NAME-amd64")
            # shellcheck disable=SC2016
            buildah unshare --mount "ROOT=$container" sh -c 'cp -r "$ROOT" "$0"' "$contents"
            dotnet build "src/Crossplane.Fn.${program%:*}" --configuration Release --output "$contents/build"
            syft scan "dir:$contents" --source-name "$name" --output "spdx-json=artifacts/sbom/$name.spdx.json"
          done

      - name: Sign everything, and attest the SBOMs
        run: |
          while read -r image; do
            cosign sign --yes --recursive "$image"
            sbom=artifacts/sbom/$(basename "${image%@*}").spdx.json
            if [[ -f $sbom ]]; then
              cosign attest --yes --type spdxjson --predicate "$sbom" "$image"
            fi
          done <artifacts/packages/images.txt

      - name: Publish to NuGet
        env:
          NUGET_API_KEY: ${{ secrets.NUGET_API_KEY }}
        # The tool's main package goes last, because it cannot be installed until those that it points at are there.
        run: |
          for package in artifacts/nuget/{Crossplane.*,openova-compose.[a-z]*,openova-compose.[0-9]*}; do
            dotnet nuget push "$package" --source nuget.org --api-key "$NUGET_API_KEY" --skip-duplicate
          done

      - name: Create the release
        run: gh release create "$GITHUB_REF_NAME" --generate-notes artifacts/{binaries,nuget,sbom}/* artifacts/packages/images.txt
