// Installs the system packages that some tests need.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

/** Not Ubuntu, whose browser packages only point to snaps. */
const isDebian = existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");

export const isRootOnDebian = isDebian && process.getuid() === 0;

/** `packages` are separated by spaces. For a user other than root it takes a `sudo` that asks for no password. */
export function aptInstall(packages) {
  const apt = process.getuid() === 0 ? "apt-get" : "sudo --non-interactive apt-get";
  execSync(`${apt} update && ${apt} install --yes --no-install-recommends ${packages}`, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  });
}
