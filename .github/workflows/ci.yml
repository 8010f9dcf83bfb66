# Runs all tests and checks. For a tag such as v0.4.0, it then publishes the files that were tested as a release.
name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  test:
    # This image has JDK 17, Maven and Chromium, so .ci/run needs no root to install them.
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Install JDK 25 for Neo4j 2025 and 2026
        uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: '25'
          cache: maven
      - uses: actions/setup-node@v5
        with:
          node-version: '20'
      - run: .ci/run
      - name: Keep the reports of a failed run
        if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: test-reports
          path: target/*-reports
      - name: Collect the files of the release
        if: github.ref_type == 'tag'
        run: |
          jar=target/disk-spanner-${GITHUB_REF_NAME#v}.jar
          if [ ! -f "$jar" ]; then
            echo "::error::The tag $GITHUB_REF_NAME does not match the version in pom.xml."
            exit 1
          fi
          mkdir target/release
          cp "$jar" target/disk-spanner-map.html target/release
          cd target/release
          sha256sum disk-spanner-* >SHA256SUMS
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v6
        with:
          name: release
          path: target/release

  # A job of its own, so that the build and its dependencies never hold a token that may write to the repository.
  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: release
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes disk-spanner-* SHA256SUMS
