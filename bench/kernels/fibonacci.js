let [a, b] = [0n, 1n];
for (let n = Number(require('node:fs').readFileSync(0, 'utf8')); n > 0; n--) {
  const c = a + b;
  a = b;
  b = c;
}
console.log(String(a % 1000000007n));
