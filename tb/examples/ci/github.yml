# Save as .github/workflows/lcd.yml, and set the repository variable LCDVERIFY_URL.
name: LCD
on: [push, pull_request]

jobs:
  lcd:
    runs-on: ubuntu-latest
    container: debian:12
    env:
      LCDVERIFY_URL: ${{ vars.LCDVERIFY_URL }}
    steps:
      - run: apt-get update && apt-get install -y ca-certificates git make pkgconf
      - uses: actions/checkout@v4
      - run: sh install-lcdverify.sh "$LCDVERIFY_URL" /usr/local
      - run: make lcd-check
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: lcd-report
          path: lcd-report.*
