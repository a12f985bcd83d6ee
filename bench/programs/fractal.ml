(* The area of the Mandelbrot set, with complex numbers as pairs. *)
let rec times a b = let (p, q) = a in let (r, s) = b in (p *. r -. q *. s, p *. s +. q *. r) in
let rec plus a b = let (p, q) = a in let (r, s) = b in (p +. r, q +. s) in
let rec norm a = let (p, q) = a in p *. p +. q *. q in
let rec inside c =
  let rec orbit z i = if i = 0 then 1 else if norm z > 4.0 then 0 else orbit (plus (times z z) c) (i - 1) in
  orbit c 400 in
let size = 1400 in
let rec scaled i = 3.0 *. float_of_int i /. float_of_int size -. 1.5 in
let rec rows y sum =
  let rec columns x sum = if x = size then sum else columns (x + 1) (sum + inside (scaled x -. 0.5, scaled y)) in
  if y = size then sum else rows (y + 1) (columns 0 sum) in
print_int (rows 0 0); print_newline ()
