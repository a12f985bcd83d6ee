(* The spectral norm of an infinite matrix, by the power method. The matrix is a function. *)
let n = 3000 in
let rec entry i j = 1.0 /. float_of_int ((i + j) * (i + j + 1) / 2 + i + 1) in
let rec transposed a = let rec flipped i j = a j i in flipped in
let rec total f =
  let rec from i sum = if i = n then sum else from (i + 1) (sum +. f i) in
  from 0 0.0 in
let rec apply a v =
  let result = Array.make n 0.0 in
  let rec fill i =
    let rec term j = a i j *. v.(j) in
    if i = n then result else (result.(i) <- total term; fill (i + 1)) in
  fill 0 in
let rec step v = apply (transposed entry) (apply entry v) in
let rec iterate k v = if k = 0 then v else iterate (k - 1) (step v) in
let u = iterate 11 (Array.make n 1.0) in
let v = step u in
let rec dot a b = let rec term i = a.(i) *. b.(i) in total term in
print_int (truncate (sqrt (dot u v /. dot u u) *. 1000000000.0)); print_newline ()
