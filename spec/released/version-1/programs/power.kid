-- Prints 133. `semimp optimize` unfolds the recursion and leaves cube as two multiplications.
{ power = @inline lambda (n, x). {
    done = Equal?(n, 0);
    result = Bool_case(done, 1, { m = -(n, 1); rest = Ap(power, m, x); product = *(x, rest) in product })
    in result };
  cube = Apply_pe(power, 3);
  sum = lambda (f, a, b). { fa = Apply(f, a); fb = Apply(f, b); s = +(fa, fb) in s };
  answer = Ap(sum, cube, 2, 5)
  in answer }
