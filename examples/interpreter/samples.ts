import { parse } from "./parse.ts";

export const samples = parse(`
  (define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))

  (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

  (define (even n) (if (= n 0) 1 (odd (- n 1))))
  (define (odd n) (if (= n 0) 0 (even (- n 1))))

  (define (gcd a b) (if (= b 0) a (gcd b (% a b))))

  (define (ackermann m n)
    (if (= m 0) (+ n 1) (ackermann (- m 1) (if (= n 0) 1 (ackermann m (- n 1))))))

  (define (power x n)
    (if (= n 0) 1
      (if (= (% n 2) 0)
        (let half (power x (/ n 2)) (* half half))
        (* x (power x (- n 1))))))
`);
