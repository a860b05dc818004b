%Mat Object: 1 MPI process
% Size = 3 3 
zzz = zeros(2,3);
zzz = [
1 1 4.5
3 3 2
];
 K = spconvert(zzz);
%Vec Object: 1 MPI process
b = [
1.5
0
-2
];
