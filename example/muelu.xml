<!-- For example-muelu. With the "Solver Type" FIXED POINT, it counts plain cycles. -->
<ParameterList>
  <ParameterList name="MueLu">
    <Parameter name="verbosity" type="string" value="none"/>
    <Parameter name="problem: symmetric" type="bool" value="false"/>
    <Parameter name="coarse: max size" type="int" value="100"/>
  </ParameterList>
  <ParameterList name="Smoothers">
    <ParameterList name="RSAI">
      <Parameter name="smoother: type" type="string" value="RSAI"/>
      <ParameterList name="smoother: params">
        <Parameter name="rsai: epsilon" type="double" value="0.3"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="Jacobi">
      <Parameter name="smoother: type" type="string" value="RELAXATION"/>
      <ParameterList name="smoother: params">
        <Parameter name="relaxation: type" type="string" value="Jacobi"/>
        <Parameter name="relaxation: damping factor" type="double" value="0.7"/>
      </ParameterList>
    </ParameterList>
    <ParameterList name="Gauss-Seidel">
      <Parameter name="smoother: type" type="string" value="RELAXATION"/>
      <ParameterList name="smoother: params">
        <Parameter name="relaxation: type" type="string" value="Gauss-Seidel"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <Parameter name="Solver Type" type="string" value="GMRES"/>
  <ParameterList name="Belos Settings">
    <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
    <Parameter name="Maximum Iterations" type="int" value="1000"/>
  </ParameterList>
</ParameterList>
